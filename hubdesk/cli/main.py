"""The `hubdesk` program."""

import io
import os
import sys
from collections.abc import Sequence

from hubdesk.cli.commands import COMMANDS
from hubdesk.cli.options import build_parser
from hubdesk.cli.terminal import printable
from hubdesk.model.checks import InputError

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    # A redirected stream on Windows has a legacy code page, which cannot hold every name.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        options = build_parser().parse_args(arguments)
        COMMANDS[options.command](options)
        sys.stdout.flush()
    except InputError as error:
        print(printable(f"Error: {error}"), file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
