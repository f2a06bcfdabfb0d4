from z3 import *

x, y = Ints("x y")
U = DeclareSort("U")
u, v, socrates = Consts("u v socrates", U)
human, mortal = Function("human", U, BoolSort()), Function("mortal", U, BoolSort())
f = Function("f", IntSort(), IntSort())
axiom = ForAll([u], Implies(human(u), mortal(u)), patterns=[human(u)], qid="mortality")
print(ForAll([x], x > y), Exists([x, y], x > y), axiom.is_forall(), axiom.num_vars())
print(
    axiom.var_name(0), axiom.var_sort(0), axiom.num_patterns(), is_var(axiom.body().arg(0).arg(0))
)
prove(Implies(And(axiom, human(socrates)), mortal(socrates)))
prove(Implies(Exists(u, And(human(u), axiom)), Exists(v, mortal(v))))

rising = ForAll([x, y], Implies(x < y, f(x) < f(y)), patterns=[MultiPattern(f(x), f(y))])
solve(rising, f(1) == f(2))

# The substituted x is the free one, and the outer quantifier binds only that.
inner = substitute(ForAll(x, f(x) >= y), (y, x))
solve(inner, x == 5, f(0) == 3)
solve(Exists(x, And(x == 5, inner)), f(0) == 3)

s = Solver()
s.from_string("""
    (declare-fun f (Int) Int)
    (assert (forall ((x Int)) (! (> (f x) x) :pattern ((f x)))))""")
print(s.check(f(3) == 3))
