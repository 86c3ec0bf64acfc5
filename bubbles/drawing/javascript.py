"""Joins an ES module and all that it imports into one script, so that there is no build step.

Each module becomes a function that runs once, after those that it imports, and returns its
exports. These are the forms that a module may use, each at the start of a line:

    import { name, other as alias } from "./module.js";
    import "./module.js";
    import { Network } from "vis-network";              the build inside pyvis
    import DATA from "python:package.module.function";  what the function returns, as JSON
    export const, class, function or async function
    export default function                             what a component or a page calls

``tests/javascript/python_imports.js`` teaches Node the ``python:`` form.
"""

from __future__ import annotations

import json
import re
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

_IMPORT = re.compile(
    r'^import (?:(?:\{(?P<names>[^}]*)\}|(?P<whole>\w+)) from )?"(?P<source>[^"]+)";$', re.MULTILINE
)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function\*?) (\w+))", re.MULTILINE)
_DEFAULT = re.compile(r"^export default ", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


@cache
def bundle(entry: Path) -> str:
    """A JavaScript expression that runs ``entry``, and whose value holds what it exports."""
    modules = _Modules()
    name = modules.add(entry.resolve())
    script = "\n".join(["(() => {", *modules.definitions, f"return {name};", "})()"])
    return re.sub("</(?=script)", r"<\\/", script, flags=re.IGNORECASE)


def script_json(data: Any) -> str:
    """JSON that is safe inside a ``<script>`` element, whatever its strings hold."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def python_value(function: str) -> str:
    """The JSON that an import from ``python:<function>`` gives."""
    module, name = function.rsplit(".", 1)
    return script_json(getattr(import_module(module), name)())


@cache
def vis_network() -> str:
    """The vis-network build inside pyvis. Run as a script, it defines the global ``vis``."""
    # Importing pyvis would load IPython and networkx, only to find a file.
    package = find_spec("pyvis")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("The canvas needs pyvis. Install it with pip.", name="pyvis")
    path = Path(package.origin).parent / "lib" / "vis-9.1.2" / "vis-network.min.js"
    return re.sub(r"//# sourceMappingURL=.*", "", path.read_text(encoding="utf-8"))


class _Modules:
    """The definitions of modules, each after those that it imports."""

    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._variables: dict[Path, str] = {}
        self._exports: dict[Path, list[str]] = {}

    def add(self, path: Path, importers: tuple[Path, ...] = ()) -> str:
        """Define a module unless that is done, and return the variable that holds its exports."""
        if path in importers:
            circle = " -> ".join(file.name for file in (*importers, path))
            raise ImportError(f"These modules import one another: {circle}")
        if path not in self._variables:
            text = path.read_text(encoding="utf-8")
            names = _EXPORT.findall(text)
            text, has_default = _DEFAULT.subn("const $default = ", _EXPORT.sub("", text))
            if other := _OTHER_FORM.search(_IMPORT.sub("", text)):
                raise ImportError(f"{path.name} has a form that cannot be joined: {other[0]}")
            text = _IMPORT.sub(lambda found: self._binding(found, (*importers, path)), text)
            returned = ", ".join([*names, "default: $default"] if has_default else names)
            variable = f"$module{len(self.definitions)}"
            body = f"// {path.name}\n{text};return {{ {returned} }};"
            self.definitions.append(f"const {variable} = (() => {{ {body}\n}})();")
            self._variables[path] = variable
            self._exports[path] = names
        return self._variables[path]

    def _binding(self, found: re.Match[str], importers: tuple[Path, ...]) -> str:
        """The statement that takes the place of an import in the last of ``importers``."""
        source = found["source"]
        importer = importers[-1]
        names = [name.split()[::2] for name in (found["names"] or "").split(",") if name.strip()]
        pattern = ", ".join(": ".join(name) for name in names)
        if source.startswith("python:") and found["whole"]:
            return f"const {found['whole']} = {python_value(source.removeprefix('python:'))};"
        if source == "vis-network" and names:
            # Given `exports` and `module`, the build fills the first and defines no global.
            library = f"((exports, module) => {{\n{vis_network()}\nreturn exports; }})({{}}, {{}})"
            return f"const {{ {pattern} }} = {library};"
        if not source.startswith(".") or found["whole"]:
            raise ImportError(f"{importer.name} has a form that cannot be joined: {found[0]}")
        path = (importer.parent / source).resolve()
        variable = self.add(path, importers)
        for name, *_ in names:
            if name not in self._exports[path]:
                raise ImportError(f"{importer.name} imports {name}, which {path.name} lacks")
        return f"const {{ {pattern} }} = {variable};"
