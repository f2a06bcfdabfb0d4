; signed and unsigned order differ
(set-logic ALL)
(declare-const x (_ BitVec 8))
(assert (bvslt x #x00))
(check-sat)
