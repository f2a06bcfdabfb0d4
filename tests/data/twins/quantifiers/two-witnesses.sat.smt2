; each quantifier has its own witness
(set-logic ALL)
(declare-sort U 0)
(declare-fun p (U) Bool)
(assert (exists ((x U)) (p x)))
(assert (exists ((x U)) (not (p x))))
(check-sat)
