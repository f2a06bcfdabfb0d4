import Soundness

/-! # The theorems rest on Lean's three standard axioms alone. Any other fails the build. -/

/-- info: 'Sworn.check_core' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Sworn.check_core

/-- info: 'Sworn.check_unsat' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Sworn.check_unsat
