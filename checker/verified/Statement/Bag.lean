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

def Chain.reverse : Chain α → (done : Chain α) → Chain α
  | nil, done => done
  | cons h item rest, done => rest.reverse (cons h item done)

/-- The chain of a hash. The number of chains is a power of two. -/
@[inline] def place (chains : Array (Chain α)) (hash : Nat) : Nat := hash &&& (chains.size - 1)

/-- Adds the chain's items to `chains`, which reverses their order. -/
def Chain.spread (chains : Array (Chain α)) : Chain α → Array (Chain α)
  | nil => chains
  | cons h item rest => rest.spread (chains.modify (place chains h) (cons h item))

@[inline] def Bag.find? (bag : Bag α) (hash : Nat) (test : α → Bool) : Option α :=
  (bag.chains.getD (place bag.chains hash) .nil).find? hash test

def Bag.insert (bag : Bag α) (hash : Nat) (item : α) : Bag α :=
  let ⟨count, chains⟩ := bag
  let size := chains.size
  let chains :=
    if count < size then chains
    else chains.foldl (fun new old => (old.reverse .nil).spread new) (.replicate (4 * size) .nil)
  ⟨count + 1, chains.modify (place chains hash) (.cons hash item)⟩

/-- Removes the newest item that passes the test. -/
@[inline] def Bag.erase (bag : Bag α) (hash : Nat) (test : α → Bool) : Bag α :=
  let ⟨count, chains⟩ := bag
  ⟨count - 1, chains.modify (place chains hash) (.erase test)⟩

end Sworn
