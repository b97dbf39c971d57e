"""When open orders will be complete, and what can be promised for new ones."""

import ctypes
import datetime
import math
from typing import Any, NamedTuple, Optional

from . import _structs
from ._arguments import (Duration, Files, Shop, Table, duration, optional_text, options,
                         read_instance_from, whole)
from ._calls import LongCall, new_stop
from ._library import Handle, InputError, call, decode, get
from ._outlook import Outlook, pass_on, row_of
from ._rollouts import read_arrivals
from .policy import Policy, handle_of
from .schedule import dated_frame


class OrderForecast(NamedTuple):
    """When an order will be complete. Times count from the shop's time 0."""

    job: str
    due: float
    p10: float
    p50: float
    p90: float
    on_time_chance: float


class Quote(NamedTuple):
    """The earliest date for a new order, or NaN if none is safe enough.

    The last two are NaN unless the order has a due date that was asked for.
    """

    job: str
    quote: float
    on_time_chance: float
    p50: float
    requested: float
    requested_chance: float


class Delay(NamedTuple):
    """What the new orders do to an open one. `margin` is half the delay's 95 % interval."""

    job: str
    delay: float
    margin: float
    more_tardiness: float
    chance_before: float
    chance_after: float


class ComingLoad(NamedTuple):
    """A work centre's time in one period, for known orders and for those still to come."""

    centre: str
    start: float
    end: float
    known_work: float
    later_work: float
    open: float


class Forecast(Outlook):
    """The result of `forecast`. `late_orders` is the mean over the futures."""

    _kind = "forecast"
    _instance: Handle
    orders: list[OrderForecast]
    quotes: list[Quote]
    delays: list[Delay]
    loads: list[ComingLoad]
    futures: int
    late_orders: float
    policy: str

    def date(self, time: float) -> Optional[datetime.datetime]:
        """A time on the shop's wall clock, or None if it or the orders have no date."""
        seconds = get("instance_date", self._instance, time)
        return (None if math.isnan(seconds)
                else datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=round(seconds, 3)))

    def to_dataframe(self) -> Any:
        """A row for each order. If the orders have dates, so has it."""
        return dated_frame(self._instance, self.orders, OrderForecast._fields)

    def quotes_to_dataframe(self) -> Any:
        """Likewise, a row for each new order."""
        return dated_frame(self._instance, self.quotes, Quote._fields)

    def __repr__(self) -> str:
        return (f"<Forecast of {len(self.orders)} orders in {self.futures} futures: "
                f"{self.late_orders:.1f} late>")


def forecast_of(owner: Handle, instance: Handle) -> Forecast:
    found = _structs.Forecast.from_address(owner.address)
    result = Forecast.__new__(Forecast)
    result._owner, result._instance = owner, instance
    result.orders = [row_of(OrderForecast, own) for own in found.orders[:found.order_count]]
    result.quotes = [row_of(Quote, own) for own in found.quotes[:found.quote_count]]
    result.delays = [row_of(Delay, own) for own in found.delays[:found.delay_count]]
    result.loads = [row_of(ComingLoad, own) for own in found.loads[:found.load_count]]
    result.futures, result.late_orders = found.futures, found.late_orders
    result.policy = decode(found.policy)
    return result


def forecast(instance: Table, policy: Optional[Policy] = None, *, shop: Shop = None,
             arrivals: Table = None, quote: Table = None, confidence: float = 0.9,
             futures: Optional[int] = None, time: Duration = None, seed: int = 1,
             engine: str = "jit", threads: Optional[int] = None, **reading: Any) -> Forecast:
    """Runs the shop on from `now` in many drawn futures, as ``jitshop forecast`` does.

    The open orders are given as for `simulate`, and so are the `arrivals`. `quote` is a table of
    new orders. Each gets the earliest date that it will meet with this `confidence`.
    """
    if not confidence:  # the library would take it for the default
        raise InputError("confidence must be from 0.5 to 0.999")
    reading = {"shop": shop, **reading}
    rules = None if policy is None else handle_of(policy)
    running = options(engine, threads, seed)
    stop = new_stop()
    with Files() as files:
        jobs = read_instance_from(files, instance, reading)
        coming = None if arrivals is None else read_arrivals(arrivals, reading)
        how = _structs.Forecasting(
            coming.address if coming else None,
            optional_text(None if quote is None else files.table(quote, "new orders"), "quote"),
            confidence, 0 if futures is None else whole(futures, "futures", 1),
            duration(time, "time"), stop.address)
        inputs = files.inputs.union(*(own.inputs for own in (rules, coming) if own))
        owner = LongCall(False, stop).run(lambda: Handle(
            "forecast", call("forecast_create", jobs, rules, ctypes.byref(how), running), jobs,
            inputs=inputs))
        pass_on(files, _structs.Forecast.from_address(owner.address))
    return forecast_of(owner, jobs)
