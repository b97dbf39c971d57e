"""Every kind of value in a cell is read as what it is, or refused with its row and column."""

import datetime
import enum
import uuid
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest

import jitshop
from jitshop import InputError, Policy

SPT = Policy.named("SPT")
KEY = uuid.UUID(int=5)
Machine = enum.Enum("Machine", {"SAW": "Saw"}, type=str)
UNREADABLE = [object(), {"a": 1}, 1j, numpy.complex64(1), b"\xff", "a\0", "\ud800",
              numpy.timedelta64(1, "M"), numpy.timedelta64(1, "Y"), pandas.Interval(0, 1)]

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote")


def tables(**cells):
    rows = [{"job": "A", "machine": "M", "processing_time": 1, **cells}]
    return rows, pandas.DataFrame(rows, dtype=object)


def only_operation(table, **keys):
    operation, = jitshop.simulate(table, SPT, **{"time_unit": "seconds", **keys}).operations
    return operation


@pytest.mark.parametrize("value, seconds", [
    (Decimal("1.250"), 1.25), (Decimal("1E+2"), 100), (Fraction(3, 2), 1.5), (b"7", 7),
    (numpy.float32(2.5), 2.5), (numpy.longdouble(2.5), 2.5), (numpy.uint8(3), 3),
    (numpy.array(4.5), 4.5), (datetime.time(1, 30), 5400),
    (datetime.timedelta(seconds=1.125), 1.125), (datetime.timedelta(days=2), 172800),
    (pandas.Timedelta(1500, "ms"), 1.5), (numpy.timedelta64(90 * 10**9, "ns"), 90),
    (numpy.timedelta64(2, "W"), 1209600), (numpy.timedelta64(3, "15m"), 2700),
    (numpy.timedelta64(5 * 10**11, "ps"), 0.5), (numpy.array(6 * 10**9, "m8[ns]"), 6),
])
def test_durations(value, seconds):
    for table in tables(processing_time=value):
        assert only_operation(table).end == seconds


@pytest.mark.parametrize("unit, moment", [
    ("Y", "2026-01-01"), ("M", "2026-03-01"), ("W", "2026-02-26"), ("D", "2026-03-02"),
    ("h", "2026-03-02 06:00"), *((unit, "2026-03-02 06:30") for unit in "m s ms us ns".split()),
])
def test_dates_in_any_unit(unit, moment):
    release = numpy.datetime64("2026-03-02T06:30").astype(f"M8[{unit}]")
    array = numpy.array([("A", b"M", 60 * 10**9, release)], dtype=[
        ("job", "U1"), ("machine", "S1"), ("duration", "m8[ns]"), ("release", release.dtype)])
    for table in (tables(processing_time=60, release=release)[0], array):
        frame = jitshop.simulate(table, SPT, time_unit="seconds").to_dataframe()
        assert frame.end[0] == pandas.Timestamp(moment) + pandas.Timedelta("1min")


@pytest.mark.parametrize("value, name", [
    (KEY, str(KEY)), (Decimal("12345678901234567890123456789012.00"), "1234567890" * 3 + "12"),
    ("Säge".encode(), "Säge"), (Machine.SAW, "Saw"), ("#7", "#7"), (numpy.str_("x"), "x"),
])
def test_names(value, name):
    for table in tables(job=value):
        assert only_operation(table).job == name


@pytest.mark.parametrize("nothing", [
    None, pandas.NA, pandas.NaT, numpy.datetime64("NaT", "ns"), numpy.timedelta64("NaT", "s"),
    Decimal("NaN"), numpy.float32("nan"), numpy.ma.masked, [],
])
def test_missing_values_are_empty_cells(nothing):
    for table in tables(release=nothing, weight=nothing):
        assert only_operation(table).end == 1
    with pytest.raises(InputError, match="^<jobs>:2: machine is empty"):
        only_operation(tables(machine=nothing)[0])


@pytest.mark.parametrize("kind", [list, tuple, numpy.array])
def test_lists_are_candidates(kind):
    plain = {"release": 0, "due": 9, "weight": 1, "operation": 1}
    lists = {"machine": kind(["Saw", "Mill"]), "processing_time": kind([5, 2.5])}
    for others, columns in (({}, {"machine": "*"}), ({"operation": 1}, None), (plain, None)):
        for table in tables(**lists, **others):
            operation, = jitshop.simulate(table, Policy("PT", "-PT"), columns=columns).operations
            assert (operation.machine, operation.end) == ("Mill", 2.5)


def test_lists_in_a_jobs_only_row_could_be_its_route():
    for table in tables(machine=["Saw", "Mill"], processing_time=[5, 2.5]):
        with pytest.raises(InputError, match="could be its route"):
            jitshop.simulate(table, SPT)
        route = jitshop.simulate(table, SPT, columns={"operation": "*"}).operations
        assert [(each.machine, each.end) for each in route] == [("Saw", 5), ("Mill", 7.5)]


def test_a_hash_begins_a_comment_only_before_a_space():
    rows = [{"job": name, "machine": "M", "duration": 1} for name in ("A", "#7")]
    schedule = jitshop.simulate([*rows, {"job": "# checked"}], SPT)
    assert {p.job for p in schedule.operations} == {"A", "#7"}


def test_typed_columns():
    table = pandas.DataFrame({
        "job": pandas.Categorical(["A", "B"]), "machine": pandas.array(["M", "N"], "string"),
        "processing_time": pandas.Categorical(pandas.to_timedelta(["1min", "2min"])),
        "release": pandas.array([None, 5], "Int64"),
        "urgent": pandas.array([None, True], "boolean"),
    })
    assert [p.end for p in jitshop.simulate(table, SPT, time_unit="s").operations] == [60, 125]


@pytest.mark.parametrize("value", UNREADABLE, ids=ascii)
def test_other_values_are_refused_only_where_they_are_read(value):
    first = {"job": "A", "machine": "M", "processing_time": 1, "remark": "a\nb,c,d,e,f,g,h,i"}
    for column in ("job", "processing_time"):
        with pytest.raises(InputError, match=f"^<jobs>:3: '{column}' is .* cannot be read"):
            jitshop.simulate([first, {**first, "job": "B", column: value}], SPT)
    assert only_operation([{"remark": value, "job": "A", "machine": "M", "duration": 2}]).end == 2


def test_arguments_take_the_same_values():
    jobs, _ = tables(release=numpy.datetime64("2026-03-02T06:00", "ns"))
    assert only_operation(jobs, start=numpy.datetime64("2026-03-02T05:59", "ns")).start == 60
    with jitshop.Dispatcher(SPT, ["Saw"]) as dispatcher:
        decisions = dispatcher.tell("released", time=Decimal(0), job=KEY, due=numpy.int8(9),
                                    operations=[{"Saw": Decimal("1.5")}])
    assert decisions[-1].job == str(KEY)


def test_dates_keep_an_offset_where_the_jobs_have_several():
    def start_of_b(first, **keys):
        jobs = [{"job": job, "machine": "Saw", "processing_time": 1, "release": release}
                for job, release in (("A", first), ("B", "2026-03-30T08:00+02:00"))]
        return jitshop.simulate(jobs, SPT, time_unit="minutes", **keys).to_dataframe().start[1]

    assert start_of_b("2026-03-28T08:00+01:00") == pandas.Timestamp("2026-03-30T08:00+02:00")
    assert start_of_b("2026-03-29T08:00+02:00") == pandas.Timestamp("2026-03-30T08:00")
    assert start_of_b("2026-03-28T08:00+01:00", shop={"time_zone": "Europe/Berlin"}) == (
        pandas.Timestamp("2026-03-30T08:00"))


def test_a_time_for_each_piece_keeps_its_nanoseconds():
    for time, end in ((datetime.timedelta(microseconds=1), 10), (pandas.Timedelta(1500, "ns"), 15)):
        jobs = [{"job": "A", "machine": "M", "quantity": 10**7, "time_per_piece": time}]
        assert only_operation(jobs).end == end
