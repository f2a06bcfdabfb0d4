; expect: sat unsat
; Two reals confine 3x - 3y to a gap between multiples of 3, and x + y is free.
(declare-const x Int)
(declare-const y Int)
(declare-const r Real)
(declare-const s Real)
(assert (<= (+ (* 3 x) 0.5) r))
(assert (<= r (+ s 1)))
(assert (<= s (+ (* 3 y) 1)))
(assert (>= (* 3 x) (+ (* 3 y) (- r s) (- 0.5))))
(check-sat)
(assert (> r (+ s 0.75)))
(check-sat)
