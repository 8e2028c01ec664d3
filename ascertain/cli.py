"""The command line: finds the command, runs it, and turns each kind of error into its exit code."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from estimation.errors import InputError

COMMANDS = ("demo", "init", "check", "audit", "estimate", "history", "diff", "send", "serve", "link")


def build_parser(commands: Sequence[str] = COMMANDS) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ascertain",
        description="How complete is a disease register? Capture-recapture, as a routine audit.",
        epilog="examples:\n  ascertain demo\n  ascertain init extract.csv\n  ascertain audit register.yaml",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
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
    try:
        return int(arguments.handler(arguments))
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader of a pipe left early; without this Python complains again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
