from z3 import *

queens = IntVector("queen", 6)
s = Solver()
s.add([And(1 <= q, q <= 6) for q in queens] + [Distinct(queens)])
s.add([Abs(queens[i] - queens[j]) != i - j for i in range(6) for j in range(i)])
solutions = []
while s.check() == sat:
    solutions.append([s.model()[q].as_long() for q in queens])
    s.add(Or([q != value for q, value in zip(queens, solutions[-1], strict=True)]))
print(sorted(solutions))
