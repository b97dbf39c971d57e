"""A policy: a sequencing rule (JSR), an assignment rule (MAR) and their routing."""

import ctypes
import os
from typing import Any, Optional

from . import _structs
from ._arguments import Path, optional_text, options, text, warn, whole
from ._inputs import files_of, spare
from ._library import Handle, InputError, call, call_for_text, decode, get

ROUTINGS = ("push", "pull")


def with_routing(handle: Handle, routing: str) -> Handle:
    if routing not in ROUTINGS:
        raise InputError(f"routing must be 'push' or 'pull', not {routing!r}")
    if ROUTINGS.index(routing) == get("policy_routing", handle):
        return handle
    return Handle("policy", call("policy_with_routing", handle, ROUTINGS.index(routing)))


class Policy:
    """Two formulas, such as ``Policy("W/PT", "-WQT")``. The highest priority wins.

    With ``routing="pull"``, an operation waits for all its machines until one takes it.
    A policy never changes, so threads may share it.
    """

    _handle: Handle

    def __init__(self, jsr: str, mar: str, routing: str = "push") -> None:
        parsed = Handle("policy", call("policy_parse", text(jsr, "jsr"), text(mar, "mar")))
        self._handle = with_routing(parsed, routing)

    @staticmethod
    def named(jsr: str, mar: str = "WQT", routing: str = "push") -> "Policy":
        """A pair of classic rules, such as ``"SPT"`` and ``"WQT"``."""
        named = Handle("policy", call("policy_named", text(jsr, "jsr"), text(mar, "mar")))
        return policy_of(with_routing(named, routing))

    @staticmethod
    def open(reference: Path) -> "Policy":
        """From ``"front.json"``, ``"front.json:t_max"`` or ``"policy.so"``, whose code runs.

        A classic pair's id, such as ``"EDD:EFT:pull"``, will do too.
        """
        return policy_of(Handle("policy", call("policy_open", text(reference, "reference")),
                                inputs=files_of(reference)))

    @property
    def id(self) -> str:
        """Its name in its front, or the names of its rules."""
        return decode(get("policy_id", self._handle))

    @property
    def jsr(self) -> str:
        """The formula that rates the operations in a queue."""
        return decode(get("policy_jsr", self._handle))

    @property
    def mar(self) -> str:
        """The formula that rates an operation's machines."""
        return decode(get("policy_mar", self._handle))

    @property
    def routing(self) -> str:
        """``"push"`` or ``"pull"``."""
        return ROUTINGS[int(get("policy_routing", self._handle))]

    def export(self, path: Path, *, prefix: Optional[str] = None, target: Optional[str] = None,
               cpu: Optional[str] = None, linker: Optional[str] = None,
               overwrite: bool = False, interface: Optional[int] = None) -> None:
        """Writes a .so, .o or .c with a header beside it, as ``jitshop export`` does."""
        name = text(path, "path")
        for written in (os.fsdecode(name), os.fsdecode(name).rpartition(".")[0] + ".h"):
            spare(self._handle.inputs, written)
        how = _structs.Exporting(optional_text(prefix, "prefix"), optional_text(target, "target"),
                                 optional_text(cpu, "cpu"), optional_text(linker, "linker"),
                                 bool(overwrite),
                                 0 if interface is None else whole(interface, "interface", 1))
        call("policy_export", self._handle, name, ctypes.byref(how),
             options("interp" if name.endswith(b".c") else "jit"))
        warn(call_for_text("policy_warnings", self._handle))

    def _key(self) -> tuple[str, str, str]:
        return self.jsr, self.mar, self.routing

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Policy) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        others = {name: value for name, value in vars(self).items() if name != "_handle"}
        saved = call_for_text("policy_save", self._handle)
        return restore, (type(self), saved, self._handle.inputs), others

    def __repr__(self) -> str:
        return f"Policy{self._key()!r}"


def policy_of(handle: Handle, kind: type[Policy] = Policy) -> Policy:
    policy = kind.__new__(kind)
    policy._handle = handle
    return policy


def restore(kind: type[Policy], saved: str, inputs: frozenset[str]) -> Policy:
    """Pickles name this function."""
    address = call("policy_restore", text(saved, "the policy"))
    return policy_of(Handle("policy", address, inputs=inputs), kind)


def handle_of(policy: object) -> Handle:
    if not isinstance(policy, Policy):
        raise TypeError(f"expected a Policy, not {type(policy).__name__}")
    return policy._handle
