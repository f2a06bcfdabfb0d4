; the constructors are those declared
(set-logic ALL)
(declare-datatype Colour ((red) (green) (blue)))
(declare-const c Colour)
(assert (distinct c red green))
(check-sat)
