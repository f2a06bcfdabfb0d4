"""Problems that the tests share."""

from itertools import combinations

from sworn import Bool, Not, Or, Solver


def pigeons(count: int, holes: int) -> Solver:
    """Each pigeon has a hole of its own. With too few holes, resolution takes exponential time."""
    seats = [[Bool(f"pigeon {p} in {h}") for h in range(holes)] for p in range(count)]
    solver = Solver()
    solver.add([Or(row) for row in seats])
    for one, other in combinations(seats, 2):
        solver.add([Or(Not(a), Not(b)) for a, b in zip(one, other, strict=True)])
    return solver


def endless() -> Solver:
    return pigeons(21, 20)
