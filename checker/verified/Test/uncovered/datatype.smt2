(declare-datatype Colour ((red) (green)))
(assert (= red green))
(check-sat)
