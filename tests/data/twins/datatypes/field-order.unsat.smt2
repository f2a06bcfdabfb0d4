; a selector is known by its place
(set-logic ALL)
(declare-datatype Pair ((pair (left Int) (right Int))))
(assert (distinct (left (pair 1 2)) 1))
(check-sat)
