"""What programs may rely on: the public API, the command-line options and the app's routes.

``surface.txt`` has a line for each. Add lines for what is new; a line is never changed or removed.
``python -m tests.promises.test_surface`` prints today's lines.
"""

import dataclasses
import inspect
from functools import cached_property
from pathlib import Path

import click

import bubbles
from bubbles.cli import COMMANDS, group

PINNED = Path(__file__).with_name("surface.txt")


def parameter_lines(name, function):
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    required = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    yield f"{name}({', '.join(required)})"
    for place, parameter in enumerate(parameters):
        if parameter.name not in required:
            where = place if parameter.kind == parameter.POSITIONAL_OR_KEYWORD else "keyword"
            plain = parameter.replace(annotation=parameter.empty)
            yield f"{name} {where}: {plain}"


def class_lines(name, kind):
    yield f"class {name}"
    if issubclass(kind, Exception):
        yield from (f"{name} is a {base.__name__}" for base in kind.__bases__)
    if kind in (bubbles.Bubble, bubbles.Twin, bubbles.Workers):  # The classes that callers make.
        yield from parameter_lines(name, kind)
    ours = [base for base in kind.__mro__ if base.__module__.startswith("bubbles.")]
    members = {member: value for base in ours for member, value in vars(base).items()}
    if dataclasses.is_dataclass(kind):
        members |= {field.name: property() for field in dataclasses.fields(kind)}
    for member, value in members.items():
        if member.startswith("_"):
            continue
        if isinstance(value, property | cached_property):
            yield f"{name}.{member}"
        elif inspect.isroutine(value):
            yield from parameter_lines(f"{name}.{member}", getattr(kind, member))


def command_lines(name):
    command = group.get_command(None, name)
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    yield f"bubbles {name} {' '.join(argument.name.upper() for argument in arguments)}"
    for option in command.params:
        if isinstance(option, click.Option):
            for flag in option.opts + option.secondary_opts:
                choices = getattr(option.type, "choices", ["" if option.is_flag else "VALUE"])
                yield from (f"bubbles {name} {flag} {choice}".rstrip() for choice in choices)


def surface():
    for name in bubbles.__all__:
        value = getattr(bubbles, name)
        yield from (class_lines if inspect.isclass(value) else parameter_lines)(name, value)
    for name in COMMANDS:
        yield from command_lines(name)
    yield from (f"route /{page.stem}" for page in sorted(PINNED.parents[2].glob("pages/*.py")))


def test_every_promise_is_kept():
    assert set(PINNED.read_text().splitlines()) - set(surface()) == set()


def test_everything_public_is_pinned():
    assert set(surface()) - set(PINNED.read_text().splitlines()) == set()


def test_everything_public_is_documented():
    """The manual's reference is made from ``__all__`` and the docstrings."""
    assert sorted(bubbles.__all__) == sorted(bubbles._HOMES)
    assert [name for name in bubbles.__all__ if not getattr(bubbles, name).__doc__] == []


if __name__ == "__main__":
    print(*surface(), sep="\n")
