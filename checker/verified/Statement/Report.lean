import Statement.Failure
import Statement.Script

/-! # What the checker reports -/

namespace Sworn

inductive Verdict where
  /-- Printed as `verified unsat`. -/
  | unsat (core : Core)
  | unknown
  /-- The certificate gives a model, which this checker does not evaluate. -/
  | unchecked

structure Report where
  /-- For the first queries, in order. -/
  verdicts : List Verdict
  failure : Option Failure

end Sworn
