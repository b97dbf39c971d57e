"""Mistakes give exceptions, and long calls can be stopped."""

import copy
import ctypes
import gc
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import jitshop
from jitshop import InputError, Policy, _library, _structs

JOBS = "examples/jobs.csv"
SPT = Policy.named("SPT")


@pytest.mark.parametrize("mistake, message", [
    (lambda: Policy("PT +", "WQT"), "jsr: "),
    (lambda: Policy.named("SPTT"), "did you mean 'SPT'"),
    (lambda: Policy("PT\0", "WQT"), "NUL"),
    (lambda: Policy("PT", "WQT", "shove"), "routing"),
    (lambda: SPT.export("policy.dll"), ".so, .o or .c"),
    (lambda: SPT.export("policy.c", interface=6), "no interface version 6"),
    (lambda: jitshop.train(populaton=5), "population"),
    (lambda: jitshop.train(time="soon"), "time takes a time"),
    (lambda: jitshop.train(threads=-1), "threads"),
    (lambda: jitshop.train(instance=JOBS, scenarios="test"), "give instance"),
    (lambda: jitshop.evaluate(SPT, replications=2**64 + 1), "replications"),
    (lambda: jitshop.evaluate([("PT", "WQT"), ("P T", "WQT")]), "pair 1: jsr"),
    (lambda: jitshop.Evaluator(objectives=["speed"]), "no objective"),
    (lambda: jitshop.simulate("none.csv", SPT), "none.csv: cannot read"),
    (lambda: jitshop.simulate([{"job": "A", "machine": "M", "processing_time": -1}], SPT),
     "^<jobs>:2: "),
    (lambda: jitshop.simulate(JOBS, SPT, shop={"transprot": []}), "^<shop>:1: "),
    (lambda: jitshop.plan(JOBS, time=float("nan")), "time takes a time"),
    (lambda: jitshop.Front("examples/front.json").best("speed"), "speed"),
    (lambda: jitshop.Dispatcher(SPT, 2).tell("finished", time=0, job="A"), "job 'A'"),
    (lambda: jitshop.Dispatcher(SPT, 2).tell("reload"), "set the policy"),
    (lambda: jitshop.Dispatcher(SPT, shop={}), "lists no machines"),
    (lambda: jitshop.Dispatcher.restore(SPT, "{"), "the state"),
])
def test_bad_input_raises_with_its_cause(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_no_argument_of_a_wrong_type_crashes():
    front = jitshop.Front("examples/front.json")
    schedule = jitshop.simulate(JOBS, SPT)
    evaluator = jitshop.Evaluator(instance=JOBS)
    dispatcher = jitshop.Dispatcher(SPT, 2)
    functions = [
        lambda x: Policy(x, "WQT"), Policy.named, Policy.open, SPT.export, jitshop.Front,
        front.save, schedule.save, jitshop.fit, dispatcher.send, dispatcher.tell,
        dispatcher.set_policy, lambda x: evaluator([x]), lambda x: jitshop.simulate(x, SPT),
        lambda x: jitshop.simulate(JOBS, x), lambda x: jitshop.plan(JOBS, evaluations=[x]),
        lambda x: jitshop.Dispatcher(x, 2), lambda x: jitshop.Dispatcher(SPT, [x]),
        lambda x: jitshop.Dispatcher.restore(SPT, x), lambda x: jitshop.train(seed=[x]),
    ]
    for function in functions:
        for wrong in (None, 12345, -1.5, b"x", [1], object(), front, ctypes.c_void_p(8)):
            with pytest.raises((TypeError, InputError)):
                function(wrong)
    for kind in (Policy, jitshop.Front, jitshop.Schedule, jitshop.Plan):
        with pytest.raises(AttributeError):
            repr(kind.__new__(kind))
    with pytest.raises(TypeError):
        copy.deepcopy(schedule)
    for not_a_pair in ("WW", {"W", "-W"}):
        with pytest.raises(TypeError, match="pairs of formulas"):
            evaluator([not_a_pair])


def test_what_is_closed_or_in_use_says_so():
    with jitshop.Evaluator(instance=JOBS) as evaluator, jitshop.Dispatcher(SPT, 2) as dispatcher:
        with pytest.raises(InputError, match="in use"):
            evaluator([SPT], progress=lambda _: evaluator([SPT]))
        twin = copy.copy(dispatcher)
    for use in (lambda: evaluator([SPT]), dispatcher.status, twin.save):
        with pytest.raises(InputError, match="closed"):
            use()
    dispatcher.close()


def test_objects_keep_what_they_borrow():
    Policy.named("LPT").export("policy.so")
    dispatcher = jitshop.Dispatcher(Policy.open("policy.so"), 1)
    schedule = jitshop.plan(JOBS, evaluations=1)
    gc.collect()
    for job, time in (("short", 1), ("long", 9)):
        dispatcher.tell("released", time=0, job=job, due=9, operations=[{"1": time}], more=True)
    assert dispatcher.tell("decide")[-1][:2] == ("start", "long")
    assert schedule.operations[0].job == "Order 1"


def test_threads_may_share_an_evaluator():
    evaluator = jitshop.Evaluator(instance=JOBS)
    batches = [[(f"-PT + {k} * W", "-WQT")] for k in range(24)]
    with ThreadPoolExecutor(4) as pool:
        scores = [batch[0] for batch in pool.map(evaluator.scores, batches)]
    assert scores == jitshop.evaluate([pair for pair, in batches], instance=JOBS, engine="interp")


def test_a_forked_process_may_use_its_parents_evaluator():
    evaluator = jitshop.Evaluator(measured_jobs=100)
    evaluator([SPT])
    pairs = [("W", "-WQT"), ("-TIS", "-WPT")]
    forking = multiprocessing.get_context("fork")
    answers = forking.Queue()
    forking.Process(target=lambda: answers.put(evaluator.scores(pairs)), daemon=True).start()
    assert answers.get(timeout=120) == evaluator.scores(pairs)


def press_ctrl_c(progress):
    """From another thread, which can run only if the call has released the GIL."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()


def test_ctrl_c_stops_with_the_result_so_far():
    with pytest.raises(KeyboardInterrupt) as caught:
        jitshop.train(time="10h", population=20, measured_jobs=200, progress=press_ctrl_c)
    assert len(caught.value.result) > 0
    with pytest.raises(jitshop.Interrupted) as caught:
        jitshop.plan(JOBS, objective="f_mean", time="10h", progress=press_ctrl_c)
    assert caught.value.result.score.f_mean <= caught.value.result.policy_score.f_mean


def test_a_limit_that_is_too_short_warns_and_leaves_a_result():
    with pytest.warns(jitshop.InputWarning, match="hardly any search"):
        assert len(jitshop.train(time="0.00001s", measured_jobs=200)) > 0
    with pytest.warns(jitshop.InputWarning, match="hardly any search"):
        assert jitshop.plan(JOBS, time="0.00001s").evaluations == 0


def test_an_evaluator_works_again_after_ctrl_c():
    evaluator = jitshop.Evaluator(replications=1000000)
    with pytest.raises(jitshop.Interrupted):
        evaluator([SPT], progress=press_ctrl_c)
    evaluator.replications = 1
    assert evaluator.scores([SPT]) == [jitshop.evaluate(SPT, replications=1)]


def test_an_error_in_a_progress_function_stops_the_call():
    with pytest.raises(ZeroDivisionError):
        jitshop.plan(JOBS, objective="f_mean", time="10h", progress=lambda _: 1 / 0)


def test_a_column_that_is_not_read_gets_a_warning_at_the_callers_line():
    jobs = [{"job": "A", "machine": "M", "processing_time": 1, "Predecessor": "B"}]
    for read in (lambda: jitshop.simulate(jobs, SPT), lambda: jitshop.Evaluator(instance=jobs)):
        with pytest.warns(jitshop.InputWarning, match="^<jobs>.*Predecessor") as caught:
            read()
        assert caught[0].filename == __file__


def test_it_runs_without_pandas_and_numpy():
    code = ("import sys; sys.modules['pandas'] = sys.modules['numpy'] = None; import jitshop\n"
            f"policy = jitshop.Policy.named('SPT'); jitshop.evaluate(policy, instance='{JOBS}')\n"
            f"jitshop.simulate('{JOBS}', policy).to_dataframe()")
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.stderr.endswith("this needs pandas: pip install pandas\n")


def test_a_missing_library_is_named_by_its_package(tmp_path, monkeypatch):
    needed = (_library.NATIVE / "libjitshop.so").read_bytes()
    (tmp_path / "libjitshop.so").write_bytes(needed.replace(b"libcjson.so.1", b"libcjson.so.0"))
    monkeypatch.setattr(_library, "NATIVE", tmp_path)
    with pytest.raises(jitshop.Error, match="install the package libcjson1"):
        _library.load("libjitshop.so")


def test_the_structs_are_laid_out_as_the_headers(project):
    names = {"TrainingProgress": "progress"}
    renamed = {("Holding", "start"): "from", ("Holding", "end"): "to"}
    checks = ["#include <jitshop/jitshop.h>"]
    for name, struct in vars(_structs).items():
        if isinstance(struct, type) and "_fields_" in vars(struct):
            own = "jitshop_" + names.get(name, re.sub(r"\B([A-Z])", r"_\1", name).lower())
            checks.append(f'_Static_assert(sizeof({own}) == {ctypes.sizeof(struct)}, "{own}");')
            checks += [f"_Static_assert(offsetof({own}, {renamed.get((name, field), field)}) == "
                       f'{getattr(struct, field).offset}, "{own}");'
                       for field, _ in struct._fields_ if not re.match(r"reserved\d", field)]
    assert len(checks) > 90
    subprocess.run(["cc", "-fsyntax-only", f"-I{project}/include", "-xc", "-"],
                   input="\n".join(checks), text=True, check=True)
