from z3 import *

p, q, r = Bools("p q r")
print(And(p, Or(q, Not(r))), Implies(p, True), Xor(p, q), p & q, p ^ q, ~p, Not(p) == q)
print(And([p, True]), And(each for each in [p, q]), If(p, q, False), p != q)
print(AtMost(p, q, 1), AtLeast(p, q, r, 2), PbEq([(p, 1), (q, 2)], 1), BoolVector("v", 2))
print(p in [q, p], r in [q, p], {p: 1}[Bool("p")], eq(p & q, And(p, q)), p.eq(q))
print(is_true(BoolVal(True)), is_and(p & q), is_const(p), is_app(p), (p & q).children())
print((p & q).decl().name(), (p & q).decl()(q, r), substitute(p & q, (p, q), (q, r)))
prove(And(p, q) == Not(Or(Not(p), Not(q))))
prove(p)
solve(p, Not(p))
solve(And(), Not(Or()), Not(p))

s = Solver()
s.add([Or(p, q, r), Implies(p, q)])
models = []
while s.check() == sat:
    m = s.model()
    s.add(Or([v != m.eval(v, model_completion=True) for v in (p, q, r)]))
    models.append(m)
print(sorted([is_true(m.eval(v, True)) for v in (p, q, r)] for m in models))

for constraint in [
    AtMost(p, q, r, 1),
    AtLeast(p, q, r, 2),
    PbLe([(p, 2), (q, -3), (r, 1)], -1),
    PbGe([(p, 2), (q, -3), (r, 1)], -4),
    PbEq([(p, 2), (q, 3), (r, 1)], 3),
    Sum(p, q, r) == 2,
    p + q + 2 * r > 2,
]:
    s = Solver()
    s.add(constraint)
    print([s.check(p == (n & 1 > 0), q == (n & 2 > 0), r == (n & 4 > 0)) for n in range(8)])
