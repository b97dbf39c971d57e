"""Holds the Python package to a release's names, signatures and fields.

python_api.py RECORD   fails, and says why, if a program for that release could break
python_api.py          prints the record of the package as it is, a name to a line
"""

import inspect
import json
import sys
from pathlib import Path
from typing import Any, Iterator

import jitshop

Entry = dict[str, Any]
IN_ORDER = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
PROTOCOLS = ("__init__", "__call__", "__len__", "__getitem__", "__iter__", "__enter__", "__exit__",
             "__eq__", "__hash__", "__reduce__", "_repr_svg_", "_repr_html_")


def describe_function(function: Any) -> Entry:
    """A parameter has its kind, and then its default if there is one."""
    return {"kind": "function", "parameters": {
        name: [given.kind.name] + ([] if given.default is given.empty else [repr(given.default)])
        for name, given in inspect.signature(function).parameters.items()}}


def describe_class(name: str, kind: type) -> Iterator[tuple[str, Entry]]:
    yield name, {"kind": "class", "bases": [base.__name__ for base in kind.__mro__[1:-1]],
                 "order": list(getattr(kind, "_fields", getattr(kind, "__dataclass_fields__", [])))}
    for owner in reversed(kind.__mro__):
        if not owner.__module__.startswith("jitshop"):
            continue
        for member in [*vars(owner), *vars(owner).get("__annotations__", [])]:
            value = getattr(kind, member, None)
            if inspect.isfunction(value) or inspect.ismethod(value):
                if not member.startswith("_") or member in PROTOCOLS:
                    yield f"{name}.{member}", describe_function(value)
            elif not member.startswith("_"):
                yield f"{name}.{member}", {"kind": "attribute"}


def describe_package() -> dict[str, Entry]:
    entries: dict[str, Entry] = {}
    for name in jitshop.__all__:
        value = getattr(jitshop, name)
        if inspect.isclass(value):
            entries.update(describe_class(name, value))
        elif callable(value):
            entries[name] = describe_function(value)
        else:
            entries[name] = {"kind": "constant", "order": list(value)}
    return entries


def parameter_faults(old: dict[str, list[str]], new: dict[str, list[str]]) -> Iterator[str]:
    for place, (name, (kind, *default)) in enumerate(old.items()):
        if name not in new:
            yield f"has lost the parameter {name}"
        elif new[name][0] != kind or (kind in IN_ORDER and list(new).index(name) != place):
            yield f"takes {name} in another way or place"
        elif default and new[name][1:] != default:
            yield f"has another default for {name}"
    for name, (kind, *default) in new.items():
        if name not in old and not default and not kind.startswith("VAR_"):
            yield f"needs the new parameter {name}"


def faults(old: Entry, new: Entry) -> Iterator[str]:
    if new.get("kind") != old["kind"]:
        yield f"is no longer there as a {old['kind']}"
        return
    for base in set(old.get("bases", [])) - set(new.get("bases", [])):
        yield f"is no longer a {base}"
    if "order" in old and new["order"][:len(old["order"])] != old["order"]:
        yield f"no longer begins with {', '.join(old['order'])}"
    yield from parameter_faults(old.get("parameters", {}), new.get("parameters", {}))


def main() -> None:
    today = describe_package()
    if len(sys.argv) == 1:
        lines = (f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in today.items())
        print("{\n" + ",\n".join(lines) + "\n}")
        return
    released = json.loads(Path(sys.argv[1]).read_text())
    found = [f"jitshop.{name} {fault}" for name, entry in released.items()
             for fault in faults(entry, today.get(name, {}))]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
