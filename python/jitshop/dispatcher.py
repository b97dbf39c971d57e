"""Running a policy in a live shop."""

import json
from typing import Any, Iterable, Mapping, NamedTuple, Optional, Union

from ._arguments import Duration, Files, Shop, Table, options, text, text_list, to_json, warn, whole
from ._library import (Exclusive, Handle, InputError, InputNote, call, call_for_text, decode, get,
                       take_bytes)
from ._rollouts import Rollouts
from .policy import Policy, handle_of

MOST_MACHINES = 65000


class Decision(NamedTuple):
    """`action` is ``"route"``, ``"start"``, ``"pause"`` or ``"resume"``."""

    action: str
    job: str
    operation: int
    machine: str
    resources: tuple[str, ...] = ()


def names_of(machines: Union[int, Iterable[str]]) -> Any:
    if isinstance(machines, str):
        raise TypeError("machines must be a count or a list of names, not one string")
    if isinstance(machines, int):
        if whole(machines, "machines", 1) > MOST_MACHINES:
            raise InputError(f"a shop may have {MOST_MACHINES} machines at most")
        machines = map(str, range(1, machines + 1))
    return text_list([text(name, "a machine") for name in machines])


def warn_about(dispatcher: Handle, policy: Handle) -> None:
    warn(call_for_text("dispatcher_warnings", dispatcher, policy))
    warn(call_for_text("dispatcher_notes", dispatcher, policy), InputNote)


class Dispatcher:
    """Answers a shop's events with a policy's decisions, as ``jitshop dispatch`` does::

        shop = Dispatcher(policy, ["Saw", "Lathe"])
        shop.tell("released", time=0, job="A", due=90, operations=[{"Saw": 10}, {"Lathe": 30}])

    `machines` is a count or a list of names. Without it, they are those of `shop`.
    `rollouts` and `arrivals` are as for `simulate`, and `decision_time`, such as ``"50ms"``, limits
    each decision. The answers of `send` then say where the rules were overruled.
    """

    def __init__(self, policy: Policy, machines: Union[None, int, Iterable[str]] = None, *,
                 shop: Shop = None, start: float = 0, seed: int = 1, engine: str = "jit",
                 rollouts: Optional[int] = None, arrivals: Table = None,
                 rollout_objective: Optional[str] = None, decision_time: Duration = None,
                 threads: Optional[int] = None) -> None:
        policies = [handle_of(policy)]
        running = options(engine, threads, seed)
        ahead = Rollouts(rollouts, arrivals, rollout_objective, {"shop": shop}, decision_time)
        if machines is None and shop is None:
            raise InputError("a dispatcher needs its machines, or a shop that lists them")
        with Files() as files:
            path = None if shop is None else text(files.shop(shop), "shop")
            if machines is None:
                address = call("dispatcher_create_for_shop", *policies, path, float(start), running)
            else:
                names = names_of(machines)
                address = call("dispatcher_create", *policies, names, len(names), float(start),
                               running)
            handle = self._adopt(address, policies, running, ahead)
            if machines is not None and path:
                call("dispatcher_read_shop", handle, path)
        if ahead.are_wanted:  # only now can their arrivals be checked against the shop
            self.set_policy(policy)
        warn_about(handle, policies[0])

    def _adopt(self, address: int, policies: list[Handle], running: Any, ahead: Rollouts) -> Handle:
        handle = Handle("dispatcher", address, policies)
        self._state = (Exclusive("dispatcher", handle), policies, running)
        self._rollouts = ahead
        return handle

    @staticmethod
    def restore(policy: Policy, state: str, *, seed: int = 1, engine: str = "jit",
                rollouts: Optional[int] = None, arrivals: Table = None,
                rollout_objective: Optional[str] = None, decision_time: Duration = None,
                threads: Optional[int] = None, shop: Shop = None) -> "Dispatcher":
        """Carries on from what `save` gave, with any policy and rollouts.

        `shop` is only for reading a history of `arrivals`, since the state has its own.
        """
        ahead = Rollouts(rollouts, arrivals, rollout_objective, {"shop": shop}, decision_time)
        policies = [ahead.add_to(handle_of(policy))]
        running = options(engine, threads, seed)
        address = call("dispatcher_restore", *policies, text(state, "state"), None, 0, running)
        dispatcher = Dispatcher.__new__(Dispatcher)
        warn_about(dispatcher._adopt(address, policies, running, ahead), policies[0])
        return dispatcher

    def send(self, line: Mapping[str, Any]) -> dict[str, Any]:
        """One line of the dispatcher's protocol, and its whole answer."""
        request = text(to_json(line), "the event")
        with self._state[0].use() as dispatcher:
            answer = take_bytes(call("dispatcher_answer", dispatcher, request))
            notes = get("dispatcher_event_notes", dispatcher)
        if notes:
            warn(decode(notes), InputNote)
        return dict(json.loads(answer))

    def tell(self, event: str, **keys: Any) -> list[Decision]:
        """Reports an event such as ``"released"``, ``"started"`` or ``"finished"``.

        `keys` are the protocol's. An impossible event raises `InputError`, and changes nothing.
        """
        return [Decision(d["action"], d["job"], d["operation"], d["machine"],
                         tuple(d.get("resources", ())))
                for d in self.send({"event": event, **keys}).get("decisions", [])]

    def status(self) -> dict[str, Any]:
        """What is where."""
        return self.send({"event": "status"})

    @property
    def wake_at(self) -> float:
        """When to send a ``"tick"`` unless something else happens; infinity for never."""
        with self._state[0].use() as dispatcher:
            return float(get("dispatcher_wake_time", dispatcher))

    def set_policy(self, policy: Policy) -> None:
        """Carries on with another policy, and the same rollouts."""
        exclusive, policies, running = self._state
        with exclusive.use() as dispatcher:
            policies.append(self._rollouts.add_to(handle_of(policy)))
            call("dispatcher_set_policy", dispatcher, policies[-1], running)
            del policies[:-1]

    def save(self) -> str:
        """The whole state as JSON text."""
        with self._state[0].use() as dispatcher:
            return call_for_text("dispatcher_save", dispatcher)

    def close(self) -> None:
        """Frees its memory now. Leaving a ``with`` block does so too."""
        self._state[0].close()

    def __enter__(self) -> "Dispatcher":
        return self

    def __exit__(self, *details: object) -> None:
        self.close()
