"""The ``bubbles`` command: arguments in, rows out.

Each command is a module of this package with a click command named ``command``. It imports what
it needs inside its body, so that no command pays for another's libraries.
"""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

import click

from bubbles import __version__
from bubbles.cli import console
from bubbles.core.errors import BubblesError

COMMANDS = (
    "app",
    "enumerate",
    "generator",
    "decompose",
    "superbubbles",
    "sites",
    "explain",
    "check",
    "map",
    "convert",
    "extract",
    "animate",
    "events",
    "plot",
    "course",
    "exercises",
    "grade",
    "compile",
)
_INTERRUPTED = 130


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in COMMANDS else None


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="bubbles")
def group() -> None:
    """Find, explain and animate bubbles and superbubbles in directed graphs."""


def main(args: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    # No command multiplies matrices, and starting those threads is half of numpy's import time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    console.tolerate_narrow_encodings()
    given = console.expand_wildcards(sys.argv[1:]) if args is None else list(args)
    try:
        with warnings.catch_warnings(), group.make_context("bubbles", given) as context:
            warnings.showwarning = _show_warning
            group.invoke(context)
        sys.stdout.flush()
    except click.exceptions.Exit as request:
        return request.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (KeyboardInterrupt, click.Abort):
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
    except BubblesError as error:
        return _fail(str(error))
    except OSError as error:
        _discard_output()
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}.")
    except MemoryError:
        return _fail("Out of memory. Use a smaller input or a larger machine.")
    return 0


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """A user of the command has no use for the line of source that Python would quote."""
    click.echo(f"Warning: {message}", err=True)


def _fail(message: str) -> int:
    click.echo(f"Error: {message}", err=True)
    return 1


def _discard_output() -> None:
    """Keep Python from failing once more, on the rows that it flushes at exit."""
    if sys.stdout is sys.__stdout__:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
