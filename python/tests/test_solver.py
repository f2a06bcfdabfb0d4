"""What Sworn adds to z3py, and what it must survive."""

import os
import signal
import subprocess
import sysconfig
import threading
from pathlib import Path

import pytest
from problems import endless, pigeons

import sworn
from sworn import (
    And,
    Bool,
    Const,
    DeclareSort,
    Distinct,
    Error,
    Function,
    If,
    Int,
    Ints,
    Not,
    Or,
    Real,
    Rejected,
    Solver,
    Unsupported,
    sat,
    unknown,
    unsat,
    verify,
)

NAMES = [
    *"and + ite true let as _ ! Int bvadd div0 -3 12 1.5 #b1 @U_0 $1 .x :named is-a is_a".split(),
    *["", " ", "a b", "a|b", "a%7Cb", "a\\b", '"', ";", "(", "\n", "\0", "é∀", "\udc80", "and!1"],
    "x| () Int) (assert false) (declare-fun |y",
]


def test_a_saved_pair_is_verified_by_the_function_and_the_command(tmp_path: Path) -> None:
    x = Int("x")
    solver = Solver()
    solver.add(x > 0)
    assert (solver.check(), solver.model().eval(x > 0).py_value()) == (sat, True)
    assert solver.check(x < 0) == unsat
    problem, certificate = tmp_path / "p.smt2", tmp_path / "p.cert"
    solver.save(problem, certificate)
    assert verify(problem, certificate) == [sat, unsat]
    command = [Path(sysconfig.get_path("scripts"), "sworn-check"), problem, certificate]
    assert subprocess.check_output(command, text=True) == "verified sat\nverified unsat\n"

    text = problem.read_text()
    with pytest.raises(Error, match="is no certificate"):
        solver.save(certificate, problem)
    assert problem.read_text() == text
    problem.write_text(text + "(asert false)")
    with pytest.raises(Error, match="line"):
        verify(problem, certificate)
    problem.write_text(text.replace("(< x 0)", "(< x 9)"))
    with pytest.raises(Rejected):
        verify(problem, certificate)


def test_a_name_holds_any_text(tmp_path: Path) -> None:
    solver = Solver()
    for value, name in enumerate(NAMES):
        sort = DeclareSort(name)
        function = Function(name, sort, sworn.IntSort())
        solver.add(Int(name) + 1 == value, Real(name) == -value, function(Const(name, sort)) == 3)
    assert solver.check() == sat
    model = solver.model()
    assert [model[Int(name)].as_long() + 1 for name in NAMES] == list(range(len(NAMES)))
    assert [model[Const(name, DeclareSort(name))].sort().name() for name in NAMES] == NAMES
    assert {symbol.name() for symbol in model} == set(NAMES)
    solver.add(Not(And([Bool(name) for name in NAMES])))
    assert solver.check([Bool(name) for name in NAMES]) == unsat
    assert [str(member) for member in solver.unsat_core()] == NAMES
    solver.save(tmp_path / "p.smt2", tmp_path / "p.cert")
    assert verify(tmp_path / "p.smt2", tmp_path / "p.cert") == [sat, unsat]


def test_a_deep_term_is_built_solved_evaluated_printed_read_and_freed() -> None:
    x = Int("x")
    term = x
    for _ in range(20_000):
        term = term + 1
    solver = Solver()
    solver.add(term == 0)
    assert solver.check() == sat
    assert (solver.model()[x].as_long(), solver.model().eval(term).as_long()) == (-20_000, 0)
    assert "..." in str(term)
    assert sworn.parse_smt2_string(solver.to_smt2())[0].eq(term == 0)
    del term, solver


def test_what_is_shared_is_written_once() -> None:
    x, p = Int("x"), Bool("p")
    solver = Solver()
    term = x
    for _ in range(300):
        term = If(p, term + 1, term - 1)
        solver.push()
        solver.add(term != x - 1000)
    assert len(term.sexpr()) < 30_000 and len(solver.to_smt2()) < 100_000
    assert solver.check(p, term != x + 300) == unsat
    solver.pop(300)
    assert solver.check(p, term == 0) == sat and solver.model()[x].as_long() == -300


def test_numbers_pass_pythons_limit_on_digits() -> None:
    x, huge = Int("x"), 7**20_000
    solver = Solver()
    solver.add(x + 1 == -huge)
    assert solver.check() == sat and solver.model()[x].as_long() == -huge - 1


def test_a_limit_gives_unknown_and_can_be_lifted() -> None:
    solver = endless()
    solver.set(timeout=50)
    assert (solver.check(), solver.reason_unknown()) == (unknown, "timeout")
    solver.set(timeout=0)
    solver.add(False)
    assert solver.check() == unsat


def test_another_thread_runs_during_a_query_and_can_interrupt_it() -> None:
    solver, answers = endless(), []
    query = threading.Thread(target=lambda: answers.append(solver.check()))
    query.start()
    while query.is_alive():
        query.join(0.5)
        solver.interrupt()
    assert (answers, solver.reason_unknown()) == ([unknown], "interrupted")
    solver.interrupt()
    assert solver.check(False) == unsat


def test_ctrl_c_interrupts_a_query() -> None:
    solver = endless()
    threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solver.check()
    assert solver.check(False) == unsat


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_solver_goes_on_in_a_forked_child() -> None:
    solver = pigeons(3, 3)
    assert solver.check() == sat
    if (child := os.fork()) == 0:
        try:
            os._exit(0 if solver.check(False) == unsat else 1)
        finally:
            os._exit(2)
    assert os.waitpid(child, 0)[1] == 0 and solver.check() == sat


def test_a_refused_assertion_fails_each_query_until_it_is_popped() -> None:
    x, y = Ints("x y")
    solver = Solver()
    solver.add(Or(x == 1, x == 2), Distinct(x, y), y == 1)
    with solver:
        solver.add(sworn.BitVec("too wide", 2**21) == 0)
        for _ in range(2):
            with pytest.raises(Error, match="width"):
                solver.check()
    assert solver.check() == sat and solver.model()[x].as_long() == 2


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Optimize", "Optimize()"),
        ("String", "String('s')"),
        ("FP", "FP('f', None)"),
        (r"\*\*", "2 ** Int('x')"),
        ("restart.max", "Solver().set('restart.max', 3)"),
        ("several indices", "Array('a', IntSort(), IntSort(), IntSort())"),
        ("maximize", "Solver().from_string('(declare-const x Int) (maximize x)')"),
        ("String", "Solver().from_string('(declare-const s String)')"),
    ],
)
def test_what_is_not_supported_is_named(name: str, code: str) -> None:
    with pytest.raises(Unsupported, match=name):
        eval(code, dict(vars(sworn)))


def test_a_datatype_needs_a_finite_value() -> None:
    stream = sworn.Datatype("Stream")
    stream.declare("more", ("rest", stream))
    with pytest.raises(Error, match="Stream has no finite value"):
        stream.create()
