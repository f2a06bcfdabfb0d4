from z3 import *

x, r, p = Int("x"), Real("r"), Bool("p")
a, b = BitVec("a", 8), BitVec("b", 4)
f = Function("f", IntSort(), IntSort())
u = Const("u", DeclareSort("U"))
for mistake in [
    lambda: x + a,
    lambda: a + b,
    lambda: a == b,
    lambda: r % 2,
    lambda: p == 1,
    lambda: u == x,
    lambda: And(p, x),
    lambda: Not(3),
    lambda: If(x, 1, 2),
    lambda: If(p, x, u),
    lambda: f(r),
    lambda: f(x, x),
    lambda: Distinct(x, u),
    lambda: Extract(8, 0, a),
    lambda: Concat(a, x),
    lambda: ULT(x, 1),
    lambda: Array("A", IntSort(), IntSort())[r],
    lambda: ForAll([], p),
    lambda: bool(x > 0),
    lambda: Solver().add(x),
    lambda: Solver().pop(),
    lambda: Solver().model(),
    lambda: Solver().from_string("(assert (> z 0))"),
    lambda: Solver().from_string("(assert (not true false))"),
    lambda: Solver().from_string("(assert true"),
    lambda: Solver().from_file("no such file.smt2"),
]:
    try:
        print("no error:", mistake())
    except Z3Exception:
        print("refused")
