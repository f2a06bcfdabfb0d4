; a width is part of the problem
(set-logic ALL)
(declare-const a (_ BitVec 2))
(declare-const b (_ BitVec 2))
(declare-const c (_ BitVec 2))
(assert (distinct a b c))
(check-sat)
