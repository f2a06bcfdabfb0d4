; a cycle must close
(set-logic ALL)
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(declare-const x L)
(declare-const y L)
(declare-const z L)
(assert (= x (cons 1 y)))
(assert (= y (cons 2 x)))
(check-sat)
