; Which of these requirements contradict each other?
(set-option :produce-unsat-cores true)
(set-option :minimal-unsat-cores true)
(set-logic QF_UFLIA)
(declare-fun price (Int) Int)
(declare-const order Int)

(assert (! (= order 12) :named dozen))
(assert (! (>= (price 1) 5) :named single))
(assert (! (>= (price 12) 50) :named margin))
(assert (! (< (price order) 48) :named budget))
(check-sat)
(get-unsat-core)
