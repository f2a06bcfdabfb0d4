; a selector is free only on another constructor
(set-logic ALL)
(declare-datatype Reply ((failed (code Int)) (done (size Int))))
(assert (= (code (failed 3)) 17))
(check-sat)
