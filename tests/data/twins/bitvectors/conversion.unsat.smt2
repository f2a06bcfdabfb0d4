; a word is below a power of two
(set-logic ALL)
(declare-const x (_ BitVec 4))
(assert (> (ubv_to_int x) 15))
(check-sat)
