; a product distributes over a sum, and over no other operator
(set-logic ALL)
(declare-const x (_ BitVec 16))
(declare-const y (_ BitVec 16))
(declare-const z (_ BitVec 16))
(assert (distinct (bvmul x (bvadd y z)) (bvadd (bvmul y x) (bvmul x z))))
(check-sat)
