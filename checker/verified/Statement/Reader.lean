import Statement.Reader.Commands
import Statement.Reader.Dimacs

/-! # From the bytes of a problem to its script -/

namespace Sworn
open Reader

/-- The script in a file, as version 2 of the certificate format reads it. -/
def read (file : ByteArray) : Except String Script := do
  let some text := toUtf8 file | throw "the file is broken UTF-16"
  let start := skip isSpace text 0
  match slice text start (min (start + 1) text.size) with
  | "c" | "p" =>
    match Dimacs.script text {} with
    | .ok script _ => pure script
    | .error cause _ => throw cause
  | "b" => pure { fault := "modal logic is not covered" }
  | _ => pure (commands text 0 {} #[] text.size)

end Sworn
