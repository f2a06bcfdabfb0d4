; stores can cover a narrow index
(set-logic ALL)
(declare-const a (Array (_ BitVec 1) Bool))
(declare-const b (Array (_ BitVec 1) Bool))
(assert (distinct (store (store a #b0 true) #b1 true) (store (store b #b0 true) #b1 true)))
(check-sat)
