; only an odd factor can be divided out
(set-logic ALL)
(declare-const x (_ BitVec 32))
(declare-const y (_ BitVec 32))
(assert (= (bvmul (_ bv6 32) x) (bvmul (_ bv6 32) y)))
(assert (distinct x y))
(check-sat)
