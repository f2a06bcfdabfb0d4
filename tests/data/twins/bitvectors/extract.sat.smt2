; the indices of an extraction are part of its operator
(set-logic ALL)
(declare-const x (_ BitVec 8))
(assert (bvult x #x10))
(assert (= ((_ extract 4 3) x) #b01))
(check-sat)
