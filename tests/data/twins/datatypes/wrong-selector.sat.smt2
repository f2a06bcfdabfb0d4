; a selector is free only on another constructor
(set-logic ALL)
(declare-datatype Reply ((failed (code Int)) (done (size Int))))
(assert (= (code (done 3)) 17))
(check-sat)
