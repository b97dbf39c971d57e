"""Saving spares the inputs, and copies keep all that the original has."""

import copy
import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import jitshop
from jitshop import InputError, Policy

SPT = Policy.named("SPT")
QUICKLY = {"generations": 1, "population": 10, "method": "ttgp-nsga2", "holdout": 0}

pytestmark = pytest.mark.filterwarnings("ignore::jitshop.InputNote")


def assert_spared(save, name):
    """By every way to the file, and from another folder."""
    path = Path(name).resolve()
    before = path.read_bytes()
    Path("elsewhere").mkdir()
    os.chdir("elsewhere")
    os.symlink(path, "soft.csv")
    os.link(path, "hard.csv")
    for spelling in ("soft.csv", "hard.csv", f"../elsewhere/../{name}", path):
        with pytest.raises(InputError, match="would overwrite an input"):
            save(spelling)
    os.chdir("..")
    shutil.rmtree("elsewhere")
    assert path.read_bytes() == before


def test_no_result_replaces_its_orders_routings_or_shop():
    Path("orders.csv").write_text("job,product,release\n" + "".join(
        f"J{i},P,{7 * i + i % 3}\n" for i in range(60)))
    Path("routings.csv").write_text("product,machine,processing_time\nP,Saw,5\n")
    Path("shop.csv").write_text("{}")
    keys = {"routings": "routings.csv", "shop": Path("shop.csv")}
    Path("config.csv").write_text(json.dumps(
        {"instances": ["orders.csv"], "routings": "routings.csv", "shop": "shop.csv"}))
    configured = jitshop.train("config.csv", **QUICKLY)
    for result in (jitshop.simulate("orders.csv", SPT, **keys), jitshop.fit("orders.csv", **keys),
                   jitshop.plan("orders.csv", evaluations=1, **keys), configured,
                   copy.deepcopy(jitshop.train(instance="orders.csv", **QUICKLY, **keys))):
        for name in ("orders.csv", "routings.csv", "shop.csv"):
            assert_spared(result.save, name)
        result.save("other.csv")
        result.save("other.csv")
    assert_spared(configured.save, "config.csv")


def test_a_workbook_is_spared_when_a_sheet_is_named(project):
    shutil.copy(project / "tests/data/workbooks/months.xlsx", ".")
    assert_spared(jitshop.simulate("months.xlsx:March", SPT).save, "months.xlsx")


def test_a_policys_own_file_is_spared():
    SPT.export("policy.so")
    with pytest.raises(InputError, match="policy.so would overwrite an input"):
        Policy.open("policy.so").export("./policy.so", overwrite=True)
    front = {"remark": "mine", **json.loads(Path("examples/front.json").read_text())}
    Path("front.h").write_text(json.dumps(front))
    with pytest.raises(InputError, match="front.h would overwrite an input"):
        jitshop.Front("front.h").best().export("front.c", overwrite=True)
    Path("front.h").rename("front.csv")
    assert_spared(jitshop.Front("front.csv").save, "front.csv")
    policy = Policy.open("front.csv:f_mean")
    assert_spared(jitshop.simulate("examples/jobs.csv", policy).save, "front.csv")


def test_what_loses_nothing_may_replace_its_input():
    jitshop.Front("examples/front.json").save("front.json")
    jitshop.Front("front.json").save("front.json")
    jitshop.simulate("examples/jobs.csv", SPT).save("plan.csv")
    plan = jitshop.plan("examples/jobs.csv", evaluations=1, freeze="plan.csv", freeze_for=10)
    os.symlink("plan.csv", "plan.svg")
    with pytest.raises(InputError, match="would overwrite an input"):
        plan.save("plan.svg")
    plan.save("plan.csv")


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy,
                                       lambda value: pickle.loads(pickle.dumps(value))])
def test_copies_keep_everything(duplicate):
    def exported(policy):
        policy.export("policy.c")
        return Path("policy.c").read_text(), Path("policy.h").read_text()

    front = jitshop.train(instance="examples/jobs.csv", objectives=["f_max", "t_mean"], **QUICKLY)
    front.best().export("loaded.so")
    for policy in (front.best(), Policy.open("loaded.so"), Policy.named("LPT", "EFT", "pull"),
                   Policy("W / 3", "-WQT")):
        policy.remark = "mine"
        twin = duplicate(policy)
        assert (twin, twin.id, twin.remark) == (policy, policy.id, "mine")
        assert exported(twin) == exported(policy)
    assert duplicate(front).to_dataframe().equals(front.to_dataframe())
    assert exported(duplicate(front).best()) == exported(front.best())
    assert duplicate(jitshop.Interrupted(front)).result.ids == front.ids


def test_it_runs_with_another_allocator():
    code = ("import jitshop; p = jitshop.Policy.named('SPT'); jitshop.Dispatcher(p, 1).status()\n"
            "jitshop.simulate('examples/jobs.csv', p).save('plan.csv')")
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True,
                         env={**os.environ, "LD_PRELOAD": "libjemalloc.so.2"})
    if "cannot be preloaded" in run.stderr:
        pytest.skip("this needs jemalloc (Debian: libjemalloc2)")
    assert run.returncode == 0, run.stderr
    assert Path("plan.csv").read_text().startswith("job,operation")
