; a remainder is below its divisor unless that is zero
(set-logic ALL)
(declare-const x (_ BitVec 8))
(declare-const y (_ BitVec 8))
(assert (distinct y #x01))
(assert (bvuge (bvurem x y) y))
(check-sat)
