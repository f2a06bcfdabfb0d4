import Checker.Run

/-! # The command line of `sworn-check-verified` -/

open Sworn

def usage : String :=
"Checks a Sworn certificate with a checker that is proved sound in Lean 4.

Usage: sworn-check-verified FILE CERT

Prints one line a query: `verified unsat` or `unknown`.

Exit codes:
  0  every query is verified
  1  the certificate is rejected
  2  a file cannot be read, or the usage is wrong
  3  a query has no answer, a record is not covered, or there is no query
  4  a command of the problem is malformed or not covered"

def complain (message : String) (code : UInt32) : IO UInt32 := do
  IO.eprintln s!"sworn-check-verified: {message}"
  return code

def report (report : Report) : IO UInt32 := do
  unless report.failure matches some (.rejected _) do
    for verdict in report.verdicts do
      IO.println (match verdict with | .unsat _ => "verified unsat" | _ => "unknown")
    (← IO.getStdout).flush
  match report.failure with
  | some (.rejected cause) => complain s!"rejected: {cause}" 1
  | some (.unreadable cause) => complain cause 2
  | some (.unread cause) => complain s!"the problem is not wholly read: {cause}" 4
  | some (.uncovered what) => complain s!"{what} is not covered" 3
  | none =>
    if report.verdicts.any (· matches .unchecked) then complain "the `sat` record is not covered" 3
    else if report.verdicts.isEmpty then complain "the problem has no query" 3
    else return if report.verdicts.any (· matches .unknown) then 3 else 0

def main : List String → IO UInt32
  | ["--help"] | ["-h"] => IO.println usage *> pure 0
  | [problem, certificate] => do
    try report (check (← IO.FS.readBinFile problem) (← IO.FS.readBinFile certificate))
    catch error => complain (toString error) 2
  | _ => IO.eprintln usage *> pure 2
