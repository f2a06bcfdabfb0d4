/-!
# A hash table with chaining

The reader uses this in place of `Std.HashMap` because the kernel can run it, which lets
`Test/Satisfiable.lean` prove facts about what is read from given bytes.
-/

namespace Sworn

/-- Items with their hashes, newest first. -/
inductive Chain (α : Type) where
  | nil
  | cons (hash : Nat) (item : α) (rest : Chain α)

/-- A multiset that is searched by a hash and a test. A newer item hides an older one. -/
structure Bag (α : Type) where
  count : Nat := 0
  chains : Array (Chain α) := Array.replicate 8 .nil

variable {α : Type}

/-- Folds `n` into `hash`. The result fits a machine word, and its low bits are well mixed. -/
@[inline] def mix (hash n : Nat) : Nat :=
  (((hash.toUInt64 + n.toUInt64 + 1) * 0x9e3779b97f4a7c15) >>> 24).toNat

@[specialize] def Chain.find? (hash : Nat) (test : α → Bool) : Chain α → Option α
  | nil => none
  | cons h item rest => if h == hash && test item then some item else rest.find? hash test

@[specialize] def Chain.erase (test : α → Bool) : Chain α → Chain α
  | nil => nil
  | cons h item rest => if test item then rest else cons h item (rest.erase test)

/-- Adds the chain's items to `chains`, oldest first, so that their order is kept. -/
def Chain.spread (chains : Array (Chain α)) : Chain α → Array (Chain α)
  | nil => chains
  | cons h item rest =>
    let chains := rest.spread chains
    chains.modify (h % chains.size) (cons h item)

@[inline] def Bag.find? (bag : Bag α) (hash : Nat) (test : α → Bool) : Option α :=
  (bag.chains.getD (hash % bag.chains.size) .nil).find? hash test

def Bag.insert (bag : Bag α) (hash : Nat) (item : α) : Bag α :=
  let ⟨count, chains⟩ := bag
  let chains :=
    if count < chains.size then chains
    else chains.foldl Chain.spread (Array.replicate (4 * chains.size) .nil)
  ⟨count + 1, chains.modify (hash % chains.size) (.cons hash item)⟩

/-- Removes the newest item that passes the test. -/
@[inline] def Bag.erase (bag : Bag α) (hash : Nat) (test : α → Bool) : Bag α :=
  let ⟨count, chains⟩ := bag
  ⟨count - 1, chains.modify (hash % chains.size) (.erase test)⟩

end Sworn
