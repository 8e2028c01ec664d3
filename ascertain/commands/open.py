"""Audit a register in the browser: drop an extract, answer a few questions, and read the reports.

The pages are served to this machine alone, and only to whoever has the printed address. They read and write only
inside FOLDER, where they keep an ordinary register.yaml. Ctrl-C stops them.
"""

import argparse
import json
import threading
from pathlib import Path

SUMMARY = "audit a register in the browser"
EXAMPLES = ("ascertain open", "ascertain open north-register --port 8123 --no-browser")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="FOLDER", help="the register's folder (default: this)"
    )
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    import webbrowser

    from ascertain.browser.serving import serve_folder

    def announce(address: str) -> None:
        text = f"{address}\nOpen this address in a browser, and keep it to yourself. Stop with Ctrl-C."
        print(json.dumps({"address": address}) if arguments.json else text, flush=True)
        if not arguments.no_browser:
            # Some browsers return only when they are closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve_folder(arguments.folder, arguments.port, announce)
    return 0
