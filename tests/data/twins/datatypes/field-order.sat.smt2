; a selector is known by its place
(set-logic ALL)
(declare-datatype Pair ((pair (right Int) (left Int))))
(assert (distinct (left (pair 1 2)) 1))
(check-sat)
