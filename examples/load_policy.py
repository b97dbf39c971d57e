#!/usr/bin/env python3
"""Loads an exported policy with ctypes, and asks it for two decisions.

    jitshop export examples/front.json --out policy.so
    python3 examples/load_policy.py policy.so
"""

import ctypes
import os
import sys
from typing import Any

# In the order of the export's header. Each struct is 32 doubles, the unused ones last.
OPERATION = """order PT OL RPT TIS TIQ TDD SLACK TOD W NPT WINQ APT RND ST AST NTT
               OSLACK OTDD XPT TOFF NOC FWQ LWQ""".split()
MACHINE = """order WQT WQS WQD WPT WTW WD WRL WTN WU WRD WST WTT WAT JW JRPT JSLACK
             WFT WOFF JOSLACK""".split()
TEXTS = "generator name jsr mar jsr_terminals mar_terminals objectives trained_on".split()
Terminals = ctypes.c_double * 32
Priority = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.POINTER(Terminals))
Best = ctypes.CFUNCTYPE(ctypes.c_size_t, ctypes.POINTER(Terminals), ctypes.c_size_t)


class Export(ctypes.Structure):
    _fields_ = [
        ("interface_version", ctypes.c_uint64),
        *((name, ctypes.c_char_p) for name in TEXTS),
        ("operation_priority", Priority),
        ("best_operation", Best),
        ("machine_priority", Priority),
        ("best_machine", Best),
        ("routing", ctypes.c_char_p),  # from version 2 on
    ]


def load(path: str) -> Export:
    describe = ctypes.CDLL(os.path.abspath(path)).jitshop_export_describe
    describe.restype = ctypes.POINTER(Export)
    policy: Export = describe().contents
    if policy.interface_version > 2:
        sys.exit("a later interface may read terminals that this program leaves out")
    return policy


def pack(names: list[str], rows: list[dict[str, float]]) -> Any:
    """Terminals that the policy does not read may be left out."""
    packed = (Terminals * len(rows))()
    for place, row in enumerate(rows):
        for name, value in row.items():
            packed[place][names.index(name)] = value
    return packed


def main(path: str) -> None:
    policy = load(path)
    print(f"policy {policy.name.decode()} reads {policy.jsr_terminals.decode()} "
          f"and {policy.mar_terminals.decode()}")

    if policy.interface_version > 1 and policy.routing == b"pull":
        print("it pulls, so a queue is all that the machine could do")

    jobs = ["Order 7", "Order 8", "Order 9"]
    queue = pack(OPERATION, [
        dict(order=7, PT=40, OL=2, RPT=70, TIS=90, TIQ=50, TDD=30, SLACK=-40, TOD=-20, W=1,
             NPT=30, WINQ=15, APT=25),
        dict(order=8, PT=10, OL=1, RPT=10, TIS=60, TIQ=20, TDD=80, SLACK=70, TOD=80, W=4, APT=25),
        dict(order=9, PT=25, OL=3, RPT=95, TIS=5, TIQ=5, TDD=280, SLACK=185, TOD=70, W=2,
             NPT=45, WINQ=60, APT=25),
    ])
    for job, terminals in zip(jobs, queue):
        print(f"{job} has priority {policy.operation_priority(terminals):g}")
    print("start", jobs[policy.best_operation(queue, len(jobs))])

    names = ["Lathe 1", "Lathe 2"]
    machines = pack(MACHINE, [
        dict(order=1, WQT=120, WQS=3, WQD=75, WPT=30, WTW=900, WD=100, WRL=2.5),
        dict(order=2, WQT=20, WPT=45, WTW=800, WD=200, WRL=1.5),
    ])
    print("route to", names[policy.best_machine(machines, len(names))])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: load_policy.py POLICY.so")
    main(sys.argv[1])
