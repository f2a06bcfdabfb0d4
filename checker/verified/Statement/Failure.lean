/-! # Why the checker stops -/

namespace Sworn

inductive Failure where
  | rejected (cause : String)
  /-- A record may be right, but no proved rule checks it. -/
  | uncovered (what : String)
  /-- A file is no problem or no certificate. -/
  | unreadable (cause : String)
  /-- A part of the problem is malformed or not covered. -/
  | unread (cause : String)
  deriving Inhabited

end Sworn
