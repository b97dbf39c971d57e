"""What the results of `forecast` and `what_if` share."""

import ctypes
import html
import os
from typing import Any, Optional, TypeVar

from ._arguments import Files, Path, text, warn
from ._inputs import spare
from ._library import Handle, InputError, InputNote, call_for_text, decode

Row = TypeVar("Row", bound=tuple[Any, ...])


def row_of(kind: type[Row], struct: ctypes.Structure) -> Row:
    """A struct's fields, in their order."""
    values = (getattr(struct, field[0]) for field in struct._fields_)
    return kind(*(decode(value) if isinstance(value, bytes) else value for value in values))


def pass_on(files: Files, found: Any) -> None:
    """Raises a result's warnings and notes."""
    warn(files.tidy(decode(found.warnings)))
    warn(files.tidy(decode(found.notes)), InputNote)


def frame_for(page: str, title: str) -> str:
    return (f'<iframe title="{title}" srcdoc="{html.escape(page)}" style="width:100%;height:800px;'
            'border:0" sandbox="allow-scripts allow-downloads allow-modals"></iframe>')


class Outlook:
    """A result that can be saved as a table or a page. A notebook shows the page."""

    _kind: str
    _owner: Handle

    def __init__(self) -> None:
        raise TypeError(f"this comes from {self._kind}()")

    def save(self, path: Path) -> None:
        """Writes the table as .csv, or the page as .html, but not over one of its inputs."""
        extension = os.path.splitext(os.fsdecode(text(path, "path")))[1].lower()
        if extension not in (".csv", ".html", ".htm"):
            raise InputError(f"{path}: the name must end in .csv or .html")
        spare(self._owner.inputs, path)
        form = "csv" if extension == ".csv" else "page"
        content = call_for_text(f"{self._kind}_{form}", self._owner)
        with open(path, "w", encoding="utf-8", newline="") as file:
            file.write(content)

    def _repr_html_(self) -> Optional[str]:
        try:
            return frame_for(call_for_text(f"{self._kind}_page", self._owner), type(self).__name__)
        except InputError:  # this build has no pages
            return None
