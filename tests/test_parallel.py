import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

import verified_poly as vp
from verified_poly.cli import main
from verified_poly.parallel import ordered_map

SOURCES = [f"[x^{n}, {n}*y]" for n in (9, 1, 6, 0, 3)]


def same_as_alone(**workers):
    equation = vp.Stokes("pi")
    solutions = vp.solve_many(equation, SOURCES, prec=20, **workers)
    assert solutions == [vp.solve(equation, source, prec=20) for source in SOURCES]
    verdicts = vp.check_many([solutions[0], {}, solutions[1].certificate], **workers)
    assert list(map(bool, verdicts)) == [True, False, True]
    assert vp.table(vp.Laplace(), 30, **workers) == vp.table(vp.Laplace(), 30)


def test_jobs():
    same_as_alone(jobs=2)


def test_any_executor():
    with ThreadPoolExecutor(3) as pool:
        same_as_alone(executor=pool)


@pytest.mark.slow
@pytest.mark.oldest
def test_dask(folder, capsys):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        with distributed.Client(cluster) as client:
            same_as_alone(executor=client.get_executor())
        there = ["--scheduler", cluster.scheduler_address]
        assert main(["table", "laplace", "--degree", "3", "-o", "t.jsonl", *there]) == 0
        assert main(["check", "t.jsonl", *there]) == 0
    assert "All 10 certificates hold" in capsys.readouterr().out


def test_errors_and_limits_cross_to_the_workers():
    with pytest.raises(vp.NoSolution) as caught:
        vp.solve_many("grad(u)", ["[y, x]", "[y, 0]"], jobs=2)
    assert vp.check(caught.value.certificate)
    with vp.limits(degree=5), pytest.raises(vp.LimitExceeded):
        vp.solve_many(vp.Laplace(), ["x^9"], jobs=2)


def test_a_killed_worker_loses_no_finished_work(tmp_path):
    def work(n):
        with open(tmp_path / str(n), "a") as log:
            log.write("ran\n")
        if n == 20 and (tmp_path / "20").read_text() == "ran\n":
            os.kill(os.getpid(), signal.SIGKILL)
        return n * n

    assert list(ordered_map(work, [(n,) for n in range(24)], 2)) == [n * n for n in range(24)]
    runs = [(tmp_path / str(n)).read_text().count("ran") for n in range(24)]
    assert runs[:12] == [1] * 12 and runs[20] == 2


def test_workers_that_always_die():
    with pytest.raises(vp.Error, match="keep dying"):
        list(ordered_map(os._exit, [(1,)], 2))


@pytest.mark.parametrize(
    "call",
    [
        lambda: vp.solve_many(vp.Laplace(), "x"),
        lambda: vp.solve_many(vp.Laplace(), ["x"], jobs=0),
        lambda: vp.solve_many(vp.Laplace(), ["x"], executor="dask"),
        lambda: vp.check_many("u.json"),
    ],
)
def test_bad_batches(call):
    with pytest.raises(vp.InputError):
        call()


def test_a_dead_dask_worker_is_an_error_of_ours():
    distributed = pytest.importorskip("distributed")

    class Cluster(ThreadPoolExecutor):
        def submit(self, *_):
            return super().submit(self.die)

        def die(self):
            raise distributed.KilledWorker("task", None, 3)

    with Cluster() as pool, pytest.raises(vp.Error, match="keep dying"):
        vp.solve_many(vp.Laplace(), ["x"], executor=pool)
