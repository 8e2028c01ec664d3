"""Stay up: audit every quarter, and rerun published periods when the extract or the settings change.

Starts a Prefect server on this machine's loopback, unless PREFECT_API_URL names one. Ctrl-C stops everything.
That server refuses the pages of other sites, and with `schedule: {login: true}` it asks for a login.
"""

import argparse
import json
import sys
from pathlib import Path

SUMMARY = "run the quarterly schedule, and reruns on change"
EXAMPLES = ("ascertain serve register.yaml", "ascertain serve register.yaml --port 4300")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("settings", type=Path, metavar="register.yaml", help="the register's settings")
    parser.add_argument("--port", type=int, help="the port of the local Prefect server (default: 4200, if it is free)")
    parser.add_argument("--dask", metavar="local|tcp://HOST:PORT", help="estimate and render on a Dask cluster")


def run(arguments: argparse.Namespace) -> int:
    from flows.serving import Service, serve_register

    def announce(service: Service) -> None:
        for warning in service.warnings:
            print(f"Warning: {warning}", file=sys.stderr, flush=True)
        login = f"The login for both is the line in {service.login_file}\n" if service.login_file else ""
        text = (
            f"Prefect's UI is at {service.ui}\n"
            f"Its API is at {service.api}\n{login}"
            f"Serving {', '.join(service.deployments)}\n"
            f"The quarterly audit runs at cron {service.cron!r}, {service.timezone}. Stop with Ctrl-C."
        )
        print(json.dumps(vars(service)) if arguments.json else text, flush=True)

    serve_register(arguments.settings, arguments.port, arguments.dask, announce)
    return 0
