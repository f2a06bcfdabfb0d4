; a selector leads to a part only under its tester
(set-logic ALL)
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(declare-const x L)
(assert ((_ is cons) x))
(assert (= x (tail x)))
(check-sat)
