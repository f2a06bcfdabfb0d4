; expect: unsat
; A tube along (1, 1, 1) whose section is a triangle with no whole point. No atom has two bounds.
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (>= (+ (* 7 x) (* (- 2) y) (* (- 5) z)) 1))
(assert (>= (+ (* (- 3) x) (* 8 y) (* (- 5) z)) 1))
(assert (>= (+ (* (- 4) x) (* (- 5) y) (* 9 z)) (- 3)))
(check-sat)
