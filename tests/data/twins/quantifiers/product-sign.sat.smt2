; the sign of a product follows those of its factors
(set-logic ALL)
(declare-const x Int)
(declare-const y Int)
(assert (and (= x (- 2)) (> y 0)))
(assert (< (* x y) 0))
(check-sat)
