; values are counted through the fields
(set-logic ALL)
(declare-datatype Box ((box (content Int))))
(declare-const a Box)
(declare-const b Box)
(declare-const c Box)
(assert (distinct a b c))
(check-sat)
