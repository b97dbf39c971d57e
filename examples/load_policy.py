#!/usr/bin/env python3
"""Loads an exported policy with ctypes, and asks it for two decisions.

    jitshop export examples/front.json --out policy.so
    python3 examples/load_policy.py policy.so
"""

import ctypes
import os
import sys
from typing import Any

# Up to version 4 a row is 32 doubles, and begins with these, in the order of the export's header.
OPERATION = """order PT OL RPT TIS TIQ TDD SLACK TOD W NPT WINQ APT RND ST AST NTT
               OSLACK OTDD XPT TOFF NOC FWQ LWQ""".split()
MACHINE = """order WQT WQS WQD WPT WTW WD WRL WTN WU WRD WST WTT WAT JW JRPT JSLACK
             WFT WOFF JOSLACK""".split()
TEXTS = "generator name jsr mar jsr_terminals mar_terminals objectives trained_on".split()
Priority = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)
Best = ctypes.CFUNCTYPE(ctypes.c_size_t, ctypes.c_void_p, ctypes.c_size_t)


class Rows(ctypes.Structure):
    _fields_ = [("names", ctypes.c_char_p), ("length", ctypes.c_uint64),
                ("priority", Priority), ("best", Best)]


class Export(ctypes.Structure):
    _fields_ = [
        ("interface_version", ctypes.c_uint64),
        *((name, ctypes.c_char_p) for name in TEXTS),
        ("operation_priority", Priority),
        ("best_operation", Best),
        ("machine_priority", Priority),
        ("best_machine", Best),
        ("routing", ctypes.c_char_p),  # from version 2 on
        ("operations", Rows),  # in version 5
        ("machines", Rows),
    ]


def load(path: str) -> Export:
    describe = ctypes.CDLL(os.path.abspath(path)).jitshop_export_describe
    describe.restype = ctypes.POINTER(Export)
    policy: Export = describe().contents
    if policy.interface_version not in (1, 2, 5):
        sys.exit("this interface may read terminals that this program leaves out")
    return policy


def rules_of(policy: Export) -> tuple[Rows, Rows]:
    if policy.interface_version == 5:
        return policy.operations, policy.machines
    return (Rows(",".join(OPERATION).encode(), 32, policy.operation_priority,
                 policy.best_operation),
            Rows(",".join(MACHINE).encode(), 32, policy.machine_priority, policy.best_machine))


def pack(policy: Export, rule: Rows, rows: list[dict[str, float]]) -> Any:
    """A fixed row also has terminals that the policy does not read, and those may be left out."""
    packed = (ctypes.c_double * rule.length * len(rows))()
    for slot, name in enumerate(rule.names.decode().split(",")):
        for place, row in enumerate(rows):
            if name not in row and policy.interface_version == 5:
                sys.exit(f"the policy reads {name}, which this program leaves out")
            packed[place][slot] = row.get(name, 0)
    return packed


def main(path: str) -> None:
    policy = load(path)
    jsr, mar = rules_of(policy)
    jobs = ["Order 7", "Order 8", "Order 9"]
    queue = pack(policy, jsr, [
        dict(order=7, PT=40, OL=2, RPT=70, TIS=90, TIQ=50, TDD=30, SLACK=-40, TOD=-20, W=1,
             NPT=30, WINQ=15, APT=25),
        dict(order=8, PT=10, OL=1, RPT=10, TIS=60, TIQ=20, TDD=80, SLACK=70, TOD=80, W=4,
             NPT=0, WINQ=0, APT=25),
        dict(order=9, PT=25, OL=3, RPT=95, TIS=5, TIQ=5, TDD=280, SLACK=185, TOD=70, W=2,
             NPT=45, WINQ=60, APT=25),
    ])
    names = ["Lathe 1", "Lathe 2"]
    machines = pack(policy, mar, [
        dict(order=1, WQT=120, WQS=3, WQD=75, WPT=30, WTW=900, WD=100, WRL=2.5),
        dict(order=2, WQT=20, WQS=0, WQD=0, WPT=45, WTW=800, WD=200, WRL=1.5),
    ])

    print(f"policy {policy.name.decode()} reads {policy.jsr_terminals.decode()} "
          f"and {policy.mar_terminals.decode()}")
    if policy.interface_version > 1 and policy.routing == b"pull":
        print("it pulls, so a queue is all that the machine could do")
    for job, terminals in zip(jobs, queue):
        print(f"{job} has priority {jsr.priority(terminals):g}")
    print("start", jobs[jsr.best(queue, len(jobs))])
    print("route to", names[mar.best(machines, len(names))])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: load_policy.py POLICY.so")
    main(sys.argv[1])
