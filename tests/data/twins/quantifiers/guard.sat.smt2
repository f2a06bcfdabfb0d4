; an instance keeps its guard
(set-logic ALL)
(declare-sort U 0)
(declare-fun p (U) Bool)
(declare-const a U)
(declare-const g Bool)
(assert (or g (forall ((x U)) (p x))))
(assert (not (p a)))
(check-sat)
