; an inner binder hides an outer one
(set-logic ALL)
(declare-fun p (Bool) Bool)
(assert (forall ((x Bool)) (exists ((x Bool)) (p x))))
(assert (not (p true)))
(check-sat)
