"""Python's values as the C library takes them. Tables and dicts go through temporary files."""

import csv
import ctypes
import datetime
import importlib
import itertools
import json
import operator
import os
import sys
import tempfile
import warnings
from types import TracebackType
from typing import Any, Mapping, Optional, Sequence, Union

from . import _structs
from ._inputs import Path as Path, files_of
from ._library import (Error, Handle, InputError, InputNote, InputWarning, call, call_for_text,
                       decode, get, jit_engine)
from ._values import plain, rows_of

Table = Any  # a path, a DataFrame, a list of dicts, or an array with named fields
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


def to_json(value: object) -> str:
    try:
        return json.dumps(value, default=plain, allow_nan=False, ensure_ascii=False)
    except ValueError as cause:
        raise InputError(str(cause)) from None


def to_string(value: Any) -> str:
    if isinstance(value, (str, int, float)):
        return str(value)
    return str(plain(value))


def down_times(down: Any) -> list[str]:
    """From a list of texts, or a dict of machines: an end, a (start, end) or a list of those."""
    if not isinstance(down, Mapping):
        return [to_string(each) for each in down]
    return [f"{machine}={'..'.join(map(to_string, span if isinstance(span, tuple) else [span]))}"
            for machine, spans in down.items()
            for span in (spans if isinstance(spans, list) else [spans])]


def duration(value: Duration, name: str) -> Optional[bytes]:
    return None if value is None else text(to_string(value), name)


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


class Files:
    """Gives tables and dicts a path while the library reads them, and takes that out of errors."""

    def __init__(self) -> None:
        self.inputs: frozenset[str] = frozenset()  # those that were files already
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

    def new_path(self, name: str) -> str:
        if not self._directory:
            self._directory = tempfile.TemporaryDirectory(prefix="jitshop-")
            self._folder = self._directory.name
        return os.path.join(self._folder, name)

    def path(self, path: object, name: str) -> str:
        found = os.fsdecode(text(path, name))
        self.inputs |= files_of(found)
        return found

    def table(self, table: Table, name: str) -> str:
        if is_path(table):
            return self.path(table, name)
        path = self.new_path(f"<{name}>")
        with open(path, "w", encoding="utf-8", newline="") as file:
            bare, quoted = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_ALL)
            for row in rows_of(table, name):
                # In quotes, a name such as #7 is no comment.
                is_name = row and row[0].startswith("#") and not row[0].startswith("# ")
                (quoted if is_name else bare).writerow(row)
        return path

    def json(self, value: Mapping[str, Any], name: str) -> str:
        path = self.new_path(name)
        with open(path, "w", encoding="utf-8") as file:
            file.write(to_json(value))
        return path

    def shop(self, shop: Shop) -> str:
        return self.json(shop, "<shop>") if isinstance(shop, Mapping) else self.path(shop, "shop")

    def reading(self, key: str, value: Any) -> str:
        if key == "shop":
            return self.shop(value)
        if key in ("routings", "bookings"):
            return self.table(value, key)
        if key == "columns" and isinstance(value, Mapping):
            return ",".join(f"{name}={title}" for name, title in value.items())
        if key == "down" and not isinstance(value, str):
            return ",".join(down_times(value))
        return to_string(value)


def is_given(key: str, value: Any) -> bool:
    """On most days, the list of machines that are down is empty."""
    return value is not None and (key != "down" or bool(down_times(value)))


def reading_of(files: Files, reading: Mapping[str, Any]) -> Any:
    for key in reading.keys() - _structs.READING_KEYS:
        raise TypeError(f"unexpected keyword argument {key!r}")
    return ctypes.pointer(_structs.Reading(**{
        key: text(files.reading(key, value), key)
        for key, value in reading.items() if is_given(key, value)}))


def read_instance_from(files: Files, jobs: Table, reading: Mapping[str, Any],
                       policy: Optional[Handle] = None, is_history: bool = False) -> Handle:
    """Raises the warnings and notes too, with those about simulating `policy`."""
    how = reading_of(files, reading)
    path = files.table(jobs, "jobs")
    reader = "history_read" if is_history else "instance_read_with"
    instance = Handle("instance", call(reader, text(path, "jobs"), how), inputs=files.inputs)
    lines = decode(get("instance_warnings", instance)).splitlines()
    warn(files.tidy("\n".join(f"{path}: {line}" for line in lines)))
    if policy:
        warn(call_for_text("run_warnings", policy, None))
    warn(files.tidy(call_for_text("simulation_notes", instance, policy)), InputNote)
    return instance


def read_instance(jobs: Table, reading: Mapping[str, Any], policy: Optional[Handle] = None,
                  is_history: bool = False) -> Handle:
    """For a caller that does not need its files afterwards."""
    with Files() as files:
        return read_instance_from(files, jobs, reading, policy, is_history)


def read_config(files: Files, path: Optional[Path], instance: Table,
                keys: Mapping[str, Any]) -> Handle:
    """`instance` may be a list of tables too."""
    given = {key: value for key, value in keys.items() if is_given(key, value)}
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
    named = (get("config_file", config, i) for i in itertools.count())
    scenarios = given.get("scenarios")
    others = [path, *(scenarios if isinstance(scenarios, (list, tuple)) else [scenarios])]
    config.inputs = files_of(*itertools.takewhile(bool, named),
                             *(each for each in others if isinstance(each, (str, os.PathLike))))
    warn(files.tidy(decode(get("config_warnings", config))))
    return config
