import Statement.Script

/-! # What the checker reports -/

namespace Sworn

inductive Verdict where
  /-- Printed as `verified unsat`. -/
  | unsat (core : Core)
  | unknown
  /-- The certificate gives a model, which this checker does not evaluate. -/
  | unchecked

/-- Why the checker stopped. -/
inductive Failure where
  | rejected (cause : String)
  /-- A record may be right, but no proved rule checks it. -/
  | uncovered (what : String)
  /-- A file is no problem or no certificate. -/
  | unreadable (cause : String)
  /-- A part of the problem is malformed or not covered. -/
  | unread (cause : String)
  deriving Inhabited

structure Report where
  /-- For the first queries, in order. -/
  verdicts : List Verdict
  failure : Option Failure

end Sworn
