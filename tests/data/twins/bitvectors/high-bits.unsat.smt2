; a constant counts past 64 bits
(set-logic ALL)
(declare-const x (_ BitVec 72))
(assert (= x #x010000000000000005))
(assert (bvult x #x000000000000000006))
(check-sat)
