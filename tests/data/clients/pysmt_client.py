"""Drives the solver named on the command line through pySMT, and prints what pySMT makes of it."""

import sys

from pysmt.logics import QF_LRA, QF_UFLIA
from pysmt.shortcuts import (
    GT,
    And,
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
from pysmt.typing import INT, REAL, FunctionType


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


if __name__ == "__main__":
    get_env().factory.add_generic_solver("sworn", [sys.argv[1]], [QF_UFLIA, QF_LRA])
    scopes()
    fractions()
