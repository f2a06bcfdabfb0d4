import Statement.Meaning

/-! # A universe that can be computed with -/

namespace Sworn

/-- `Real` is the rationals, and each declared sort is the natural numbers. -/
abbrev rationals : Universe where
  Real := Rat
  floor := Rat.floor
  floor_le := Rat.floor_le
  lt_floor x := Rat.intCast_add x.floor 1 ▸ Rat.lt_floor_add_one x
  Element _ := Nat
  element _ := 0

def Model.blank : Model rationals :=
  ⟨fun _ range _ => rationals.any range, fun _ => 0, fun _ => 0, fun _ => 0⟩

end Sworn
