"""`sworn.cluster` on a real scheduler with two worker processes, all on loopback."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import distributed
import psutil
import pytest
from problems import endless, pigeons

import sworn
from sworn import Error, Rejected, Solver, cluster, sat, unknown, unsat, verify
from sworn.cluster import _dask


@pytest.fixture(scope="module")
def running_client() -> Iterator[distributed.Client]:
    with (
        distributed.LocalCluster(
            host="127.0.0.1",
            n_workers=2,
            threads_per_worker=1,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as local,
        distributed.Client(local) as client,
    ):
        yield client


@pytest.fixture
def client(running_client: distributed.Client) -> Iterator[distributed.Client]:
    """However a test's call ends, no search goes on and no result is kept."""
    running_client.wait_for_workers(2)
    yield running_client

    def is_idle(dask_worker: Any) -> bool:
        return not dask_worker.state.tasks and not psutil.Process().children()

    wait_until(lambda: all(running_client.run(is_idle).values()))
    running_client.run(tamper, None)


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def tamper(change: Callable[..., Any] | None) -> None:
    """On a worker: puts `change(work, problem, order, watch)` in place of its searches."""
    work = vars(sworn._native).setdefault("honest_work", sworn._native.work)
    sworn._native.work = (lambda *args: change(work, *args)) if change else work


def cubes_only(work: Any, problem: bytes, order: Any, watch: Callable[[], None]) -> Any:
    """The task on the whole query never ends, so the answer has to come from the cubes."""
    while order[2] is None:
        watch()
        time.sleep(0.02)
    # A short cube is split at once, and a longer one never.
    return work(problem, (*order[:2], 1e-9 if len(order[1]) < 2 else None), watch)


@pytest.fixture(autouse=True, scope="module")
def send_functions_by_value() -> None:
    """The workers cannot import this file."""
    import cloudpickle

    cloudpickle.register_pickle_by_value(sys.modules[__name__])


def written(solver: Solver, folder: Path, name: str = "p.smt2") -> Path:
    (folder / name).write_text(solver.to_smt2())
    return folder / name


def names(folder: Path) -> list[str]:
    return sorted(path.name for path in folder.iterdir())


def test_the_parts_of_cubes_make_one_certificate(
    client: distributed.Client, tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: Any
) -> None:
    monkeypatch.setattr(_dask, "SLICE", 2000)
    client.run(tamper, cubes_only)
    problem, proof = written(pigeons(7, 6), tmp_path), tmp_path / "p.cert"
    assert cluster.solve(problem, client=client, proof=proof, progress=True).answer == unsat
    assert verify(problem, proof) == [unsat] and proof.stat().st_size > 4000
    assert "% refuted" in capsys.readouterr().err


def test_cubes_follow_the_drivers_breaking_of_a_symmetry(
    client: distributed.Client, tmp_path: Path
) -> None:
    client.run(tamper, cubes_only)
    size, edges = 2, [(0, 1)]
    for _ in range(3):
        edges += [edge for a, b in edges for edge in ((a, size + b), (b, size + a))]
        edges += [(copy, 2 * size) for copy in range(size, 2 * size)]
        size = 2 * size + 1
    colour = sworn.DeclareSort("Colour")
    colours = sworn.Consts("a b c d", colour)
    vertices = [sworn.Const(f"v{index}", colour) for index in range(size)]
    solver = Solver()
    solver.add(sworn.Distinct(colours), [vertices[a] != vertices[b] for a, b in edges])
    solver.add([sworn.Or([vertex == choice for choice in colours]) for vertex in vertices])
    assert cluster.solve(written(solver, tmp_path), client=client).answer == unsat


def test_assumptions_values_and_dimacs(client: distributed.Client, tmp_path: Path) -> None:
    problem, proof = tmp_path / "p", tmp_path / "p.cert"
    start = (
        "(set-option :produce-unsat-cores true) (declare-const x Int) (assert (! (> x 2) :named a))"
    )
    for text, expected in [
        (start + "(check-sat-assuming ((< x 4))) (get-value (x (- x)))", (sat, [["3", "(- 3)"]])),
        (start + "(check-sat-assuming ((< x 3))) (get-unsat-core)", (unsat, [])),
        ("p cnf 2 2\n1 2 0\n-1 0\n", (sat, [])),
        ("p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", (unsat, [])),
    ]:
        problem.write_text(text)
        result = cluster.solve(problem, client=client, proof=proof)
        assert (result.answer, result.values) == expected
        assert verify(problem, proof) == [result.answer]


def test_bad_input_is_refused_before_any_task(client: distributed.Client, tmp_path: Path) -> None:
    problem = tmp_path / "p.smt2"
    for text, message in [
        ("(check-sat) (check-sat)", "more than one query"),
        ("(assert true)", "no query"),
        ("(asert false) (check-sat)", "line 1"),
    ]:
        problem.write_text(text)
        with pytest.raises(Error, match=message):
            cluster.solve(problem, client=client)
    with pytest.raises(Error, match="is no certificate"):
        cluster.solve(problem, client=client, proof=problem)


def test_a_worker_that_is_killed_in_mid_cube_is_replaced(
    client: distributed.Client, tmp_path: Path
) -> None:
    marker = tmp_path / "killed"

    def die_once(work: Any, problem: bytes, order: Any, watch: Callable[[], None]) -> Any:
        if len(order[1]) < 2 or marker.exists():
            return cubes_only(work, problem, order, watch)
        marker.touch()
        threading.Timer(0.005, os.kill, [os.getpid(), signal.SIGKILL]).start()
        work(problem, order, watch)
        return time.sleep(60)

    before = set(client.run(os.getpid).values())
    client.run(tamper, die_once)
    problem, proof = written(pigeons(8, 7), tmp_path), tmp_path / "p.cert"
    assert cluster.solve(problem, client=client, proof=proof).answer == unsat
    assert verify(problem, proof) == [unsat]
    client.wait_for_workers(2)
    assert len(set(client.run(os.getpid).values()) - before) == 1


DAMAGE: dict[str, Callable[[list[int], bytes], tuple[str, list[int], bytes]]] = {
    "cut short": lambda clause, part: ("refuted", clause, part[: len(part) // 2]),
    "not a certificate": lambda clause, part: ("refuted", clause, b"junk"),
    "claims too much": lambda clause, part: ("refuted", [], part),
    "foreign clause": lambda clause, part: ("refuted", [2**31], part),
    "malformed report": lambda clause, part: ("refuted", [-1], part),
    "false model": lambda clause, part: ("sat", [], part),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_part_is_named(client: distributed.Client, tmp_path: Path, kind: str) -> None:
    damage, marker = DAMAGE[kind], tmp_path / "damaged"

    def damage_once(work: Any, problem: bytes, order: Any, watch: Callable[[], None]) -> Any:
        report, clause, part = cubes_only(work, problem, order, watch)
        if report != "refuted" or marker.exists():
            return report, clause, part
        marker.write_text(f"part {order[0]}, from the worker {distributed.get_worker().address},")
        return damage(clause, part)

    client.run(tamper, damage_once)
    with pytest.raises(Rejected) as raised:
        cluster.solve(written(pigeons(7, 6), tmp_path), client=client, proof=tmp_path / "p.cert")
    assert str(raised.value).startswith(marker.read_text())
    assert names(tmp_path) == ["damaged", "p.smt2"]


def test_a_time_limit_gives_unknown(client: distributed.Client, tmp_path: Path) -> None:
    problem = written(endless(), tmp_path)
    result = cluster.solve(problem, client=client, proof=tmp_path / "p.cert", timeout=2, budget=0.2)
    assert (result.answer, result.reason, names(tmp_path)) == (unknown, "timeout", ["p.smt2"])


@pytest.mark.parametrize("by", ["keyboard", "client"])
def test_a_cancelled_call_stops_its_tasks(
    client: distributed.Client, tmp_path: Path, by: str
) -> None:
    def cancel() -> None:
        wait_until(lambda: all(client.processing().values()))
        keys = [key for keys in client.processing().values() for key in keys]
        if by == "keyboard":
            os.kill(os.getpid(), signal.SIGINT)
        else:
            client.cancel([distributed.Future(key, client) for key in keys], force=True)

    problem = written(endless(), tmp_path)
    threading.Thread(target=cancel).start()
    with pytest.raises(KeyboardInterrupt if by == "keyboard" else Error):
        cluster.solve(problem, client=client, proof=tmp_path / "p.cert", budget=1000)
    assert names(tmp_path) == ["p.smt2"]


def test_without_a_client_a_local_cluster_comes_and_goes(tmp_path: Path) -> None:
    script = tmp_path / "main.py"
    script.write_text(
        "import psutil, sys, sworn.cluster\n"
        "if __name__ == '__main__':\n"
        "    print(sworn.cluster.solve(sys.argv[1]).answer)\n"
        "    children = [' '.join(child.cmdline()) for child in psutil.Process().children()]\n"
        "    print([child for child in children if 'resource_tracker' not in child])\n"
    )
    command = [sys.executable, script, written(pigeons(4, 3), tmp_path)]
    assert subprocess.check_output(command, text=True) == "unsat\n[]\n"


def test_batch_gives_the_report_of_the_command(
    client: distributed.Client, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    folder = Path("problems")
    folder.mkdir()
    written(pigeons(3, 3), folder, "a.smt2")
    written(endless(), folder, "b.smt2")
    (folder / "c.smt2").write_text("(set-info :status sat) (assert false) (check-sat)")
    (folder / "d.smt2").write_text("(asert false) (check-sat)")
    (folder / "e.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    with pytest.raises(Error, match="missing.smt2"):
        cluster.batch([folder, "missing.smt2"], client=client)
    records = cluster.batch(
        folder, client=client, timeout=3, report="r.jsonl", junit="r.xml", certificates="kept"
    )
    statuses = ["verified", "timeout", "wrong", "error", "verified"]
    assert [record["status"] for record in records] == statuses
    assert sorted(map(json.loads, Path("r.jsonl").read_text().splitlines()), key=str) == sorted(
        records, key=str
    )
    assert Path("r.xml").read_text().count("<testcase") == 5 and names(Path("kept")) == ["problems"]
    assert verify(folder / "a.smt2", records[0]["certificate"]) == [sat]

    command = [cluster._batch._program(), "batch", folder / "c.smt2", "--report", "-"]
    local = json.loads(subprocess.run(command, capture_output=True).stdout)
    assert local.keys() == records[2].keys()
    assert all(local[key] == records[2][key] for key in ("file", "message", "answers", "expected"))


def test_batch_does_not_take_a_workers_word(client: distributed.Client, tmp_path: Path) -> None:
    def swap_problems(on: bool) -> None:
        import sworn.cluster._batch as module

        honest = vars(module).setdefault("honest", module.run_file)
        other = b"(assert false) (check-sat)"
        module.run_file = (lambda _, limits: honest(other, limits)) if on else honest

    client.run(swap_problems, True)
    try:
        (record,) = cluster.batch(written(pigeons(3, 3), tmp_path), client=client)
    finally:
        client.run(swap_problems, False)
    assert record["status"] == "rejected" and "unsat" not in record["answers"]
