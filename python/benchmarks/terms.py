"""Times building and asserting 100,000 terms under z3py and under Sworn.

Sworn hands its assertions over at a query, so each run ends with one that is trivially unsat.
"""

import importlib
import time

ASSERTIONS = 20_000  # of five terms each: a constant, a literal, a sum, a comparison and an Or


def seconds(module_name: str) -> float:
    smt = importlib.import_module(module_name)
    start = time.process_time()
    solver, escape, last = smt.Solver(), smt.Bool("escape"), smt.Int("x")
    solver.add(False)
    for index in range(ASSERTIONS):
        new = smt.Int(f"x{index}")
        solver.add(smt.Or(escape, last + index < new))
        last = new
    assert solver.check() == smt.unsat
    return time.process_time() - start


if __name__ == "__main__":
    z3, sworn = (min(seconds(name) for _ in range(3)) for name in ("z3", "sworn"))
    print(f"CPU seconds: z3py {z3:.2f}, Sworn {sworn:.2f}, ratio {sworn / z3:.2f}")
