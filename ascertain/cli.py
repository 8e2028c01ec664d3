"""The command line: finds the command, runs it, and turns each kind of error into its exit code."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from estimation.errors import InputError
from register.faults import as_fault
from register.quality import QualityError
from register.text import printable

COMMANDS = (
    "open",
    "demo",
    "init",
    "check",
    "audit",
    "estimate",
    "delays",
    "history",
    "diff",
    "send",
    "serve",
    "link",
    "chase",
)


class _Version(argparse.Action):
    """Looks the version up only when asked, as that costs more than all the rest of `--help`."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"ascertain {version('ascertain')}")
        parser.exit()


def build_parser(commands: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ascertain",
        description="How complete is a disease register? Capture-recapture, as a routine audit.",
        epilog="examples:\n  ascertain open\n  ascertain demo\n"
        "  ascertain init extract.csv\n  ascertain audit register.yaml",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version and exit")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in commands:
        module = import_module(f"ascertain.commands.{name}")
        command = choices.add_parser(
            name,
            help=module.SUMMARY,
            description=module.__doc__,
            epilog="examples:\n" + "\n".join(f"  {example}" for example in module.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
        command.set_defaults(handler=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if argv is None else argv)
    # Only the command that was called is imported.
    parser = build_parser(given[:1] if given and given[0] in COMMANDS else COMMANDS)
    arguments = parser.parse_args(given)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name that the terminal's code page lacks must not lose a finished result.
            stream.reconfigure(errors="backslashreplace")
    try:
        return int(arguments.handler(arguments))
    except InputError as error:
        print(*map(printable, str(error).split("\n")), sep="\n", file=sys.stderr)
        return 2
    except QualityError as error:
        _report_blocked(error, arguments.json)
        return 3
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader of a pipe left early; without this Python complains again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        print(as_fault(error), file=sys.stderr)
        return 1


def _report_blocked(error: QualityError, as_json: bool) -> None:
    from register.json_form import json_text, to_plain
    from reports.terminal.quality import quality_text

    print(
        quality_text(error.quality),
        f"No estimate was published. More is in {error.report}" if error.report else "Nothing was written.",
        sep="\n\n",
        file=sys.stderr,
    )
    if as_json:
        print(json_text({"quality": to_plain(error.quality), "report": error.report and str(error.report)}))
