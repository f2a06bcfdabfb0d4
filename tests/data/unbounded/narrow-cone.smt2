; expect: sat
; A cone so narrow that its first whole point is far from its tip, and a real that follows it.
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(declare-const r Real)
(assert (> (* 1000003 x) (+ (* 1414217 y) 500000)))
(assert (< (* 1000002 x) (+ (* 1414216 y) 499000)))
(assert (< 0 (- (* 7 r) (* 3 x) z) 1))
(assert (= (* 6 z) (+ (* 10 x) (* 15 y) 1)))
(check-sat)
