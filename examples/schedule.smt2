; Three jobs share one machine. They fit in 9 hours, and not in 8.
(set-option :produce-models true)
(set-logic QF_LRA)
(declare-const build Real)
(declare-const test Real)
(declare-const backup Real)

; A job that starts at `a` and lasts `length` ends by `b`.
(define-fun before ((a Real) (length Real) (b Real)) Bool (<= (+ a length) b))
(define-fun done-by ((end Real)) Bool
  (and (before build 3 end) (before test 4 end) (before backup 2 end)))

(assert (and (>= build 0) (>= test 0) (>= backup 4)))
(assert (before build 3 test))
(assert (or (before backup 2 build) (before build 3 backup)))
(assert (or (before backup 2 test) (before test 4 backup)))

(assert (done-by 9))
(check-sat)
(get-value (build test backup))

(assert (done-by 8))
(check-sat)
