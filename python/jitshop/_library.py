"""Loads the C library, calls it, and owns what it returns. ctypes releases the GIL in each call."""

import contextlib
import ctypes
import functools
import threading
import weakref
from ctypes import c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Iterator, NoReturn, Optional

from . import _structs

NATIVE = Path(__file__).parent / "native"

DEBIAN_PACKAGES = {"libLLVM": "libllvm19", "libcjson": "libcjson1", "libzip": "libzip4",
                   "libexpat": "libexpat1", "libutf8proc": "libutf8proc2"}

P = c_void_p

# Each function's result, and then its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "arrivals_read": (P, P, P, P),
    "arrivals_warnings": (c_char_p, P),
    "back_test_create": (P, P, P, P, P, P),
    "config_file": (c_char_p, P, c_size_t),
    "config_objective": (c_char_p, P, c_size_t),
    "config_read": (P, P, P, P),
    "config_train": (P, P, P, P, _structs.OnTraining, P, P),
    "config_warnings": (c_char_p, P),
    "dispatcher_answer": (P, P, P, P),
    "dispatcher_create": (P, P, P, c_size_t, c_double, P, P),
    "dispatcher_create_for_shop": (P, P, P, c_double, P, P),
    "dispatcher_event_notes": (c_char_p, P),
    "dispatcher_notes": (P, P, P, P),
    "dispatcher_read_shop": (c_bool, P, P, P),
    "dispatcher_restore": (P, P, P, P, c_size_t, P, P),
    "dispatcher_save": (P, P, P),
    "dispatcher_set_policy": (c_bool, P, P, P, P),
    "dispatcher_wake_time": (c_double, P),
    "dispatcher_warnings": (P, P, P, P),
    "evaluator_create": (P, P, P, P, P),
    "evaluator_notes": (P, P, c_bool, P),
    "evaluator_run": (c_bool, P, P, c_size_t, P, P, P),
    "fit_create": (P, P, P, P),
    "forecast_create": (P, P, P, P, P, P),
    "forecast_csv": (P, P, P),
    "forecast_page": (P, P, P),
    "free": (None, P),
    "front_id": (c_char_p, P, c_size_t),
    "front_policy": (P, P, P, P),
    "front_read": (P, P, P),
    "front_rollout_gain": (_structs.RolloutGain, P),
    "front_save": (c_bool, P, P, P),
    "front_score": (_structs.Score, P, c_size_t),
    "front_size": (c_size_t, P),
    "front_try_rollouts": (c_bool, P, P, c_size_t, P, P, P),
    "front_warnings": (c_char_p, P),
    "history_read": (P, P, P, P),
    "instance_date": (c_double, P, c_double),
    "instance_has_bookings": (c_bool, P),
    "instance_notes": (c_char_p, P),
    "instance_offset": (c_double, P),
    "instance_read_with": (P, P, P, P),
    "instance_warnings": (c_char_p, P),
    "model_check_create": (P, P, P, P, P, P),
    "plan_create": (P, P, P, P, P, P),
    "policy_export": (c_bool, P, P, P, P, P),
    "policy_id": (c_char_p, P),
    "policy_jsr": (c_char_p, P),
    "policy_mar": (c_char_p, P),
    "policy_named": (P, P, P, P),
    "policy_open": (P, P, P),
    "policy_parse": (P, P, P, P),
    "policy_restore": (P, P, P),
    "policy_routing": (c_int, P),
    "policy_save": (P, P, P),
    "policy_warnings": (P, P, P),
    "policy_with_rollouts": (P, P, P, P),
    "policy_with_routing": (P, P, c_int, P),
    "schedule_create": (P, P, P, P, P),
    "schedule_get_details": (P, P),
    "schedule_render": (P, P, c_int, P, P),
    "schedule_trace": (P, P, P, P),
    "run_warnings": (P, P, P, P),
    "score_notes": (P, P, P, c_size_t, P, P),
    "simulation_notes": (P, P, P, P),
    "stop_create": (P, P),
    "stop_set": (None, P, c_bool),
    "training_notes": (P, P, P),
    "what_if_create": (P, P, P, P, P, P),
    "what_if_csv": (P, P, P),
    "what_if_page": (P, P, P),
    **{f"{kind}_destroy": (None, P) for kind in
       ("arrivals back_test config dispatcher evaluator fit forecast front instance model_check "
        "plan policy schedule stop what_if").split()},
}


class Error(Exception):
    """A failure, with the C library's message."""


class InputError(Error, ValueError):
    """A failure that the caller can mend: an argument, a file, a formula or an event."""


class InputWarning(UserWarning):
    """Input that was accepted, but may not mean what was intended."""


class InputNote(Warning):
    """What the command line prints as a note. It is milder than an `InputWarning`."""


def load(name: str) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(NATIVE / name))
    except OSError as cause:
        packages = [package for library, package in DEBIAN_PACKAGES.items()
                    if str(cause).rpartition("/")[2].startswith(library)]
        advice = f"; on Debian, install the package {packages[0]}" if packages else ""
        raise Error(f"cannot load {name}: {cause}{advice}") from None


@functools.lru_cache(maxsize=None)
def core() -> ctypes.CDLL:
    library = load("libjitshop.so")
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, f"jitshop_{name}")
        function.restype = result
        function.argtypes = arguments
    return library


@functools.lru_cache(maxsize=None)
def jit_engine() -> int:
    function = load("libjitshop-jit.so").jitshop_jit_engine
    function.restype = P
    return int(function())


def decode(text: Optional[bytes]) -> str:
    return (text or b"").decode(errors="replace")


def get(name: str, *arguments: object) -> Any:
    """Calls a function that cannot fail."""
    return getattr(core(), f"jitshop_{name}")(*arguments)


def call(name: str, *arguments: object) -> Any:
    """Calls a function that takes an error last, and raises that."""
    error = _structs.Error()
    result = get(name, *arguments, ctypes.byref(error))
    if not result:
        raise (InputError if error.kind == 1 else Error)(decode(error.message))
    return result


def take_bytes(address: int, length: int = -1) -> bytes:
    """Copies and frees text that the library has handed over."""
    try:
        return ctypes.string_at(address, length)
    finally:
        get("free", address)


def call_for_text(name: str, *arguments: object) -> str:
    """Calls a function that hands text over."""
    return decode(take_bytes(call(name, *arguments)))


def _destroy(kind: str, address: int, borrowed: tuple[object, ...]) -> None:
    get(f"{kind}_destroy", address)


class Handle:
    """Owns an object of the library, and keeps what that borrows alive. Pass it as an argument."""

    def __init__(self, kind: str, address: int, *borrowed: object,
                 inputs: frozenset[str] = frozenset()) -> None:
        self.inputs = inputs  # the real paths of the files that it was made from
        self._as_parameter_ = P(address)
        self.address = address
        # At exit another thread may still be using it.
        weakref.finalize(self, _destroy, kind, address, borrowed).atexit = False

    def __reduce__(self) -> NoReturn:
        raise TypeError("this jitshop object cannot be pickled or copied")


class Exclusive:
    """A handle that changes, so that one thread at a time may use it. It can be closed."""

    def __init__(self, name: str, handle: Handle) -> None:
        self._name = name
        self._handle: Optional[Handle] = handle
        self._lock = threading.RLock()
        self._is_in_use = False

    @contextlib.contextmanager
    def use(self) -> Iterator[Handle]:
        with self._lock:
            handle = self._handle
            if handle is None or self._is_in_use:
                raise InputError(f"this {self._name} is {'in use' if handle else 'closed'}")
            self._is_in_use = True
            try:
                yield handle
            finally:
                self._is_in_use = False

    def close(self) -> None:
        """A call in progress keeps the object until it ends."""
        self._handle = None
