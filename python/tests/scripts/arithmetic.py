from fractions import Fraction

from z3 import *

x, y = Ints("x y")
r, p = Real("r"), Bool("p")
print(x + 1.5, x + 2.0, x / 2, x / r, x % 3, p + 1, p * x, x == p, 1 < x, -x, +x, -(x + y), sep=";")
print(x - (y - 1), x + (y + 1), (x + y) * 2, x * -1, abs(x), (x > 0) == (y > 0), x != y, sep=";")
print(Sum([]), Sum([1, 2]), Sum(x), Sum([x, y, 1]), Product(x, 2), sum([x, y]), sep=";")
print(If(True, 1, 2.5), If(p, x, r), Distinct(x, y, 1), x + "3", x + True, r + Fraction(1, 3))
print(RealVal(0.1), RealVal("1/3"), RealVal(1e-9), IntVal("12"), Q(-2, 6).sexpr(), Int(3))
print(Q(1, 3).as_decimal(3), Q(-1, 4).as_decimal(3), RealVal(20).as_decimal(2), Q(6, 4).numerator())
print((x + r).sort(), (x / 2).sort(), (x**2).sort(), ToInt(r), IsInt(r), (x + y).sexpr())
print(simplify(IntVal(-7) / 2), simplify(IntVal(-7) % 2), simplify(Q(1, 3) + 1 > 1))

s = Solver()
s.add(x + y == -3, x - y == -11, 3 * r == x)
print(s.check())
m = s.model()
print(m[x].as_long(), m[y], m[r], m[r].as_fraction(), m[Int("absent")], len(m))
print(sorted((d.name(), str(m[d])) for d in m), m[x.decl()], is_int_value(m[x]))
print([m.eval(t) for t in (x / 2, x % 2, x / -2, x * y, x**3, r / 2, ToInt(r), IsInt(r), Abs(x))])
print(m.eval(Int("absent")), m.eval(And(x > 0, p)), m.eval(If(x < 0, Int("absent"), 0)))
print(m.evaluate(Int("absent") + y, model_completion=True), bool(m.eval(x < y)))

s = Solver()
s.add(x == 10**40 + 1, y == x / 0, y == 5, x % 0 == 2)
print(s.check(), s.model()[x].as_long(), s.model().eval(x / 0), s.model().eval(x % 0))
prove(Implies(And(x > 0, x < 1), False))
solve(2 * x == 1)
