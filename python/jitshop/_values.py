"""Values of Python, NumPy and pandas as JSON and as a table's cells. It imports neither."""

import datetime
import decimal
import enum
import numbers
import os
import re
import sys
import uuid
from typing import Any, Iterable, Mapping, Optional, Sequence

# The library refuses a cell that begins so, but only in a column that it reads.
UNREADABLE = "#UNREADABLE "

SECONDS = {"W": "604800", "D": "86400", "h": "3600", "m": "60", "s": "1", "ms": "1e-3",
           "us": "1e-6", "ns": "1e-9", "ps": "1e-12", "fs": "1e-15", "as": "1e-18"}
EXACT = decimal.Context(prec=60)  # the caller's own may round
NO_TEXT = re.compile("[\0\ud800-\udfff]")
LINE_BREAK = re.compile(r"[\r\n]\s*")


def is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_missing(value: Any) -> bool:
    if isinstance(value, decimal.Decimal):
        return value.is_nan()
    if isinstance(value, (float, datetime.date)) or is_a(value, "numpy", "generic"):
        return bool(value != value)
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def seconds_of(value: Any) -> Optional[decimal.Decimal]:
    """None unless it is a duration."""
    if is_a(value, "pandas", "Timedelta"):
        value = value.to_timedelta64()
    if isinstance(value, datetime.timedelta):
        return EXACT.scaleb(value // datetime.timedelta(microseconds=1), -6)
    if not is_a(value, "numpy", "timedelta64"):
        return None
    unit, step = sys.modules["numpy"].datetime_data(value.dtype)
    if unit not in SECONDS:
        raise TypeError(f"jitshop cannot take a {value.dtype}, which has no fixed length")
    return EXACT.multiply(int(value.astype("int64")) * step, decimal.Decimal(SECONDS[unit]))


def digits(number: decimal.Decimal) -> str:
    return format(EXACT.normalize(number), "f")


def plain(value: Any) -> Any:
    """For what JSON and CSV have no form of their own."""
    if is_missing(value):
        return None
    seconds = seconds_of(value)
    if seconds is not None:
        return f"{digits(seconds)} s"
    if is_a(value, "numpy", "datetime64"):
        is_coarse = sys.modules["numpy"].datetime_data(value.dtype)[0] in ("Y", "M", "W")
        return str(value.astype("datetime64[D]") if is_coarse else value)
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, uuid.UUID):
        return str(value)
    if isinstance(value, enum.Enum):
        return value.value
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):  # tolist() drops the unit
        return list(value) if value.ndim > 0 else value[()]
    if hasattr(value, "tolist") and not isinstance(value, numbers.Complex):
        return value.tolist()
    raise TypeError(f"jitshop cannot take a {type(value).__name__} here")


def one_line(text: str) -> str:
    """A row has to stay one line, so that messages count rows. In a list, ; means the same."""
    if NO_TEXT.search(text):
        raise ValueError("not text")
    return LINE_BREAK.sub("; ", text.strip())


def text_of(value: Any) -> str:
    if type(value) not in (str, int, float) and isinstance(value, enum.Enum):  # that test is slow
        return text_of(value.value)
    if isinstance(value, str):
        return value if value.isprintable() else one_line(value)
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float) and value == value:
        # A column of ids becomes floats as soon as one is missing.
        return str(int(value) if value.is_integer() else float(value))
    if is_missing(value):
        return ""
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, decimal.Decimal):
        return digits(value)
    if isinstance(value, (bytes, bytearray, memoryview)):
        return text_of(bytes(value).decode())
    if isinstance(value, (list, tuple, set, frozenset)):
        items = [text_of(item) for item in value]
        return "; ".join(items if isinstance(value, Sequence) else sorted(items))
    if isinstance(value, Mapping):
        raise TypeError("no cell")
    seconds = seconds_of(value)
    if seconds is None:
        return text_of(plain(value))
    return f"PT{digits(seconds)}S" if seconds >= 0 else f"{digits(seconds)} s"


def cell(value: Any) -> str:
    """Never fails, since the column may be one that is not read."""
    try:
        return text_of(value)
    except (TypeError, ValueError, ArithmeticError, RecursionError):
        kind = value.dtype if is_a(value, "numpy", "generic") else type(value).__name__
        is_text = isinstance(value, (str, bytes))
        return UNREADABLE + ("not text in UTF-8" if is_text else f"of the type {kind}")


def rows_of(table: Any, name: str) -> Iterable[list[str]]:
    """With the header first."""
    titles: Iterable[Any]
    if hasattr(table, "itertuples"):
        named = [level for level in table.index.names if level and level not in table.columns]
        table = table.reset_index(level=named) if named else table
        titles, rows = table.columns, table.astype(object).itertuples(index=False, name=None)
    elif is_a(table, "numpy", "ndarray") and table.dtype.names and table.ndim == 1:
        titles, rows = table.dtype.names, zip(*(table[title] for title in table.dtype.names))
    elif isinstance(table, Sequence) and all(isinstance(row, Mapping) for row in table):
        titles = list(dict.fromkeys(title for row in table for title in row))
        rows = ([row.get(title) for title in titles] for row in table)
    else:
        raise TypeError(f"{name} must be a path, a DataFrame, a list of dicts or an array with "
                        f"named fields, not {type(table).__name__}")
    yield [cell(LINE_BREAK.sub(" ", each) if isinstance(each, str) else each) for each in titles]
    for row in rows:
        yield list(map(cell, row))
