; z3's words, which version 1 refuses.
(declare-const p Bool)
(declare-const q Bool)
(declare-const r Bool)
(check-sat-assuming (((_ at-most 1) p q r) ((_ at-least 2) p q r)))
(check-sat-assuming (((_ pble 2 3 1) p q) ((_ pbge 3 3 1) p q)))
(check-sat-assuming ((implies p q) (iff p (not q)) (if q p r)))
(check-sat-assuming (((_ pbeq 4 3 1 2) p q r)))
(eval r)
