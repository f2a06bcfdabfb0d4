"""Drives the solver named on the command line through pySMT, and prints what pySMT makes of it."""

import sys

from pysmt.logics import QF_BV, QF_LRA, QF_UFLIA
from pysmt.shortcuts import (
    BV,
    BVSLT,
    BVULT,
    GT,
    And,
    BVExtract,
    BVMul,
    BVZExt,
    Equals,
    Function,
    Int,
    NotEquals,
    Plus,
    Real,
    Solver,
    Symbol,
    Times,
    get_env,
)
from pysmt.typing import BV8, INT, REAL, FunctionType


def scopes() -> None:
    x, y = Symbol("x", INT), Symbol("y", INT)
    f = Symbol("f", FunctionType(INT, [INT]))
    with Solver(name="sworn", logic=QF_UFLIA, random_seed=7) as solver:
        solver.add_assertion(And(Equals(Plus(x, y), Int(-6)), GT(Function(f, [x]), y)))
        print(solver.solve())
        solver.push()
        solver.add_assertion(Equals(x, Int(-3)))
        solver.add_assertion(NotEquals(Function(f, [x]), Function(f, [y])))
        print(solver.solve())
        solver.pop()
        solver.add_assertion(Equals(y, Int(1)))
        print(solver.solve(), solver.get_py_value(x))


def fractions() -> None:
    r = Symbol("r", REAL)
    with Solver(name="sworn", logic=QF_LRA) as solver:
        solver.add_assertion(Equals(Times(Real(3), r), Real(-1)))
        print(solver.solve(), solver.get_model().get_py_value(r))


def words() -> None:
    w = Symbol("w", BV8)
    with Solver(name="sworn", logic=QF_BV) as solver:
        solver.add_assertion(Equals(BVMul(w, BV(7, 8)), BV(1, 8)))
        solver.add_assertion(BVSLT(w, BV(0, 8)))
        solver.push()
        solver.add_assertion(BVULT(BVZExt(BVExtract(w, 0, 3), 4), BV(7, 8)))
        print(solver.solve())
        solver.pop()
        print(solver.solve(), solver.get_py_value(w))


if __name__ == "__main__":
    get_env().factory.add_generic_solver("sworn", [sys.argv[1]], [QF_UFLIA, QF_LRA, QF_BV])
    scopes()
    fractions()
    words()
