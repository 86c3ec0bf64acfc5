"""The parts of the reference that come from the code: the commands and the public names."""

import copy
import inspect

import click
from docutils.nodes import Node
from sphinx.application import Sphinx
from sphinx.ext.napoleon import Config, GoogleDocstring
from sphinx.util.docutils import SphinxDirective

import bubbles
from bubbles import cli
from bubbles.cli.inputs import reading_options

_READING = click.command()(reading_options(lambda read_options: None))
_READING_NAMES = {option.name for option in _READING.params}
_MADE_BY_CALLERS = (bubbles.Bubble, bubbles.Twin, bubbles.Workers)
_PARAMETERS_AS_A_LIST = Config(napoleon_use_param=False)


def _commands() -> click.Group:
    """The commands without the reading options, which most share and the page lists once."""
    group = click.Group(help=cli.group.help, params=cli.group.params)
    context = click.Context(cli.group)
    for name in cli.group.list_commands(context):
        command = copy.copy(cli.group.get_command(context, name))
        command.name = name
        own = [option for option in command.params if option.name not in _READING_NAMES]
        if len(own) + len(_READING_NAMES) == len(command.params):
            command.params = own
            command.epilog = "It also takes the :ref:`reading options <reading-options>`."
        group.add_command(command)
    return group


commands = _commands()


class ReadingOptions(SphinxDirective):
    def run(self) -> list[Node]:
        context = click.Context(_READING)
        lines = [".. _reading-options:", "", "Reading options", "---------------", ""]
        for option in _READING.params:
            flags, explanation = option.get_help_record(context)
            lines += [f"``{flags}``", f"   {explanation}", ""]
        return self.parse_text_to_nodes("\n".join(lines), allow_section_headings=True)


class PublicNames(SphinxDirective):
    def run(self) -> list[Node]:
        sections = {"Functions": [], "Classes": [], "Errors": []}
        for name in bubbles.__all__:
            value = getattr(bubbles, name)
            if not inspect.isclass(value):
                sections["Functions"] += [f".. autofunction:: bubbles.{name}", ""]
            elif issubclass(value, Exception):
                sections["Errors"] += [
                    f".. autoexception:: bubbles.{name}",
                    "   :show-inheritance:",
                    "",
                ]
            else:
                hidden_signature = "" if value in _MADE_BY_CALLERS else "()"
                sections["Classes"] += [
                    f".. autoclass:: bubbles.{name}{hidden_signature}",
                    "   :members:",
                    "   :undoc-members:",
                    "   :inherited-members: tuple, object",
                    "",
                ]
        lines = []
        for title, entries in sections.items():
            lines += [title, "-" * len(title), "", *entries]
        return self.parse_text_to_nodes("\n".join(lines), allow_section_headings=True)


def _tidy_docstring(
    app: Sphinx, what: str, name: str, value: object, options: object, lines: list[str]
) -> None:
    # Napoleon as an extension would take the words before a colon for an attribute's type.
    if what == "function":
        converted = GoogleDocstring(lines, _PARAMETERS_AS_A_LIST).lines()
        lines[:] = [line.replace("** -- ", "**: ") for line in converted]
    elif lines and lines[0].startswith("Alias for field number"):
        lines.clear()


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _tidy_docstring)
    app.add_directive("reading-options", ReadingOptions)
    app.add_directive("public-names", PublicNames)
    return {"parallel_read_safe": True}
