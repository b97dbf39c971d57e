"""Keeps a result from being saved over a file that it was made from."""

import os
from typing import Iterable, Union

from ._library import InputError

Path = Union[str, "os.PathLike[str]"]


def files_of(*references: Path) -> frozenset[str]:
    """The files of "orders.csv", "orders.xlsx:March" and the like, as found from any folder."""
    found = set()
    for name in map(os.fsdecode, references):
        while name and not os.path.exists(name):
            name = name.rpartition(":")[0]
        if os.path.isfile(name):
            found.add(os.path.realpath(name))
    return frozenset(found)


def is_among(path: Path, inputs: Iterable[str]) -> bool:
    """Also by another spelling or a link."""
    target = os.path.realpath(path)  # an export makes the folders that its path leads through
    return os.path.exists(target) and any(
        os.path.exists(name) and os.path.samefile(target, name) for name in inputs)


def spare(inputs: Iterable[str], path: Path) -> None:
    if is_among(path, inputs):
        raise InputError(f"{os.fsdecode(path)} would overwrite an input; choose another name")
