"""Python's values as the C library takes them. Tables and dicts go through temporary files."""

import csv
import ctypes
import datetime
import importlib
import json
import operator
import os
import sys
import tempfile
import warnings
from types import TracebackType
from typing import Any, Mapping, Optional, Sequence, Union

from . import _structs
from ._library import (Error, Handle, InputError, InputNote, InputWarning, call, call_for_text,
                       decode, get, jit_engine)

Path = Union[str, "os.PathLike[str]"]
Table = Any  # a path, a DataFrame, or a list of dicts
Shop = Union[None, Path, Mapping[str, Any]]
Duration = Union[None, str, float, datetime.timedelta]


def text(value: object, name: str) -> bytes:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise InputError(f"{name} has a NUL character")
    return encoded


def optional_text(value: object, name: str) -> Optional[bytes]:
    return None if value is None else text(value, name)


def text_list(texts: Sequence[Optional[bytes]]) -> Any:
    return (ctypes.c_char_p * len(texts))(*texts)


def whole(value: Any, name: str, least: int) -> int:
    """ctypes would wrap a number that does not fit."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    if not least <= value < 2**53:
        raise InputError(f"{name} must be from {least} to 2^53, not {value}")
    return operator.index(value)


def plain(value: Any) -> Any:
    """For what JSON and CSV have no form of their own."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()} s"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"jitshop cannot take a {type(value).__name__} here")


def to_json(value: object) -> str:
    try:
        return json.dumps(value, default=plain, allow_nan=False, ensure_ascii=False)
    except ValueError as cause:
        raise InputError(str(cause)) from None


def to_string(value: Any) -> str:
    if isinstance(value, (str, int, float)):
        return str(value)
    return str(plain(value))


def options(engine: str, threads: Optional[int] = None, seed: int = 1) -> Any:
    if engine not in ("jit", "interp"):
        raise InputError(f"engine must be 'jit' or 'interp', not {engine!r}")
    return ctypes.pointer(_structs.Options(
        jit_engine() if engine == "jit" else None,
        0 if threads is None else whole(threads, "threads", 1), whole(seed, "seed", 1)))


def optional_module(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(f"this needs {name}: pip install {name}") from None


def warn(lines: str, category: type[Warning] = InputWarning) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for line in lines.splitlines():
        warnings.warn(line, category, stacklevel=level)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def cell(value: Any) -> str:
    if value is None or (isinstance(value, float) and value != value):
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))  # a column of ids becomes floats as soon as one is missing
    return to_string(value)


def rows_of(table: Table) -> list[list[object]]:
    if hasattr(table, "itertuples"):
        named = [name for name in table.index.names if name and name not in table.columns]
        table = table.reset_index(level=named) if named else table
        cells = table.astype(object).where(table.notna(), None)
        return [list(row) for row in (table.columns, *cells.itertuples(index=False, name=None))]
    if not isinstance(table, Sequence) or not all(isinstance(row, Mapping) for row in table):
        raise TypeError("jobs must be a path, a DataFrame or a list of dicts, "
                        f"not {type(table).__name__}")
    titles = list(dict.fromkeys(title for row in table for title in row))
    return [titles, *([row.get(title) for title in titles] for row in table)]


class Files:
    """Gives tables and dicts a path while the library reads them, and takes that out of errors."""

    def __init__(self) -> None:
        self._folder = ""
        self._directory: Optional["tempfile.TemporaryDirectory[str]"] = None

    def __enter__(self) -> "Files":
        return self

    def __exit__(self, kind: object, error: Optional[BaseException],
                 trace: Optional[TracebackType]) -> None:
        if self._directory:
            self._directory.cleanup()
        if isinstance(error, Error):
            error.args = (self.tidy(str(error)),)

    def tidy(self, message: str) -> str:
        return message.replace(self._folder + os.sep, "") if self._folder else message

    def _new_path(self, name: str) -> str:
        if not self._directory:
            self._directory = tempfile.TemporaryDirectory(prefix="jitshop-")
            self._folder = self._directory.name
        return os.path.join(self._folder, name)

    def table(self, table: Table, name: str) -> str:
        if is_path(table):
            return os.fsdecode(text(table, name))
        rows = rows_of(table)
        path = self._new_path(f"<{name}>")
        with open(path, "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(map(cell, row) for row in rows)
        return path

    def shop(self, shop: Shop) -> str:
        if not isinstance(shop, Mapping):
            return os.fsdecode(text(shop, "shop"))
        path = self._new_path("<shop>")
        with open(path, "w", encoding="utf-8") as file:
            file.write(to_json(shop))
        return path

    def reading(self, key: str, value: Any) -> str:
        if key == "shop":
            return self.shop(value)
        if key == "routings":
            return self.table(value, key)
        if key == "columns" and isinstance(value, Mapping):
            return ",".join(f"{name}={title}" for name, title in value.items())
        return to_string(value)


def read_instance(jobs: Table, reading: Mapping[str, Any],
                  policy: Optional[Handle] = None) -> Handle:
    """Raises the warnings and notes too, with those about simulating `policy`."""
    for key in reading.keys() - _structs.READING_KEYS:
        raise TypeError(f"unexpected keyword argument {key!r}")
    with Files() as files:
        path = files.table(jobs, "jobs")
        how = _structs.Reading(**{key: text(files.reading(key, value), key)
                                  for key, value in reading.items() if value is not None})
        instance = Handle("instance", call("instance_read_with", text(path, "jobs"),
                                           ctypes.byref(how)))
        lines = decode(get("instance_warnings", instance)).splitlines()
        warn(files.tidy("\n".join(f"{path}: {line}" for line in lines)))
        warn(files.tidy(call_for_text("simulation_notes", instance, policy)), InputNote)
    return instance


def read_config(files: Files, path: Optional[Path], instance: Table,
                keys: Mapping[str, Any]) -> Handle:
    """`instance` may be a list of tables too."""
    given = {key: value for key, value in keys.items() if value is not None}
    for key in given.keys() & _structs.READING_KEYS:
        given[key] = files.reading(key, given[key])
    if instance is not None:
        if "scenarios" in given or "instances" in given:
            raise InputError("give instance, or else scenarios or instances")
        is_list = (isinstance(instance, (list, tuple)) and len(instance) > 0
                   and not isinstance(instance[0], Mapping))
        given["instances"] = [files.table(table, f"jobs {i + 1}" if is_list else "jobs")
                              for i, table in enumerate(instance if is_list else [instance])]
    # The time goes first, since it clears the other limits.
    settings = [f"time={to_string(given.pop('time'))}"] if "time" in given else []
    settings += [f"{key}={to_json(value)}" for key, value in given.items()]
    texts = text_list([*(text(setting, "a key") for setting in settings), None])
    config = Handle("config", call("config_read", optional_text(path, "config"), texts))
    warn(files.tidy(decode(get("config_warnings", config))))
    return config
