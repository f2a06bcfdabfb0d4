//! The clauses in their slots, with their levels and the silent units. Literals live in one array
//! that is compacted when most of it is dead, so memory follows the live clauses.

use crate::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    end: u32,
    level: Level,
    /// Where its slot is in the list of its level.
    rank: u32,
}

impl Clause {
    fn of(self, literals: &[Literal]) -> &[Literal] {
        &literals[self.start as usize..self.end as usize]
    }
}

#[derive(Default)]
pub struct Clauses {
    slots: Slots<Clause>,
    literals: Vec<Literal>,
    dead_literals: usize,
    /// The filled slots of each level, so that closing a scope visits only what it drops.
    by_level: BTreeMap<Level, Vec<u32>>,
    /// For each literal that is a silent unit, its slot.
    units: Vec<Option<u32>>,
}

impl Clauses {
    pub fn get(&self, slot: u32) -> Result<(&[Literal], Level)> {
        let clause = self.slots.get(slot).ok_or("a clause slot is empty")?;
        Ok((clause.of(&self.literals), clause.level))
    }

    /// The level at which `literal` is a silent unit.
    pub fn unit_level(&self, literal: Literal) -> Option<Level> {
        let slot = (*self.units.get(usize::from(literal))?)?;
        Some(self.slots.get(slot)?.level)
    }

    pub fn insert(&mut self, slot: u32, literals: &[Literal], level: Level) -> Result<()> {
        self.remove(slot);
        if self.dead_literals > self.literals.len() / 2 + self.slots.len() {
            self.compact();
        }
        let (start, end) = (self.literals.len(), self.literals.len() + literals.len());
        require(end <= u32::MAX as usize, "the clauses are over the limit of 2^32 literals")?;
        let peers = self.by_level.entry(level).or_default();
        let rank = peers.len() as u32;
        self.slots.fill(slot, Clause { start: start as u32, end: end as u32, level, rank })?;
        peers.push(slot);
        self.literals.extend_from_slice(literals);
        if let [unit] = *literals
            && self.unit_level(unit).is_none_or(|known| level < known)
        {
            self.set_unit(unit, slot);
        }
        Ok(())
    }

    pub fn remove(&mut self, slot: u32) {
        let Some(clause) = self.slots.take(slot) else { return };
        let literals = clause.of(&self.literals);
        self.dead_literals += literals.len();
        if let [unit] = *literals
            && let Some(holder) = self.units.get_mut(usize::from(unit))
        {
            holder.take_if(|holder| *holder == slot);
        }
        if let Some(peers) = self.by_level.get_mut(&clause.level) {
            peers.swap_remove(clause.rank as usize);
            if let Some(&moved) = peers.get(clause.rank as usize) {
                self.slots.get_mut(moved).expect("a listed slot is filled").rank = clause.rank;
            }
        }
    }

    pub fn drop_above(&mut self, level: Level) {
        while let Some(highest) = self.by_level.last_entry().filter(|last| *last.key() > level) {
            highest.remove().into_iter().for_each(|slot| self.remove(slot));
        }
    }

    pub fn visit(&mut self, visit: Visit) {
        self.compact();
        self.literals.iter_mut().for_each(|literal| literal.visit(visit));
        for slot in take(&mut self.units).into_iter().flatten() {
            let clause = self.slots.get(slot).expect("a unit's slot is filled");
            self.set_unit(clause.of(&self.literals)[0], slot);
        }
    }

    fn set_unit(&mut self, unit: Literal, slot: u32) {
        self.units.resize(self.units.len().max(usize::from(unit) + 1), None);
        self.units[usize::from(unit)] = Some(slot);
    }

    fn compact(&mut self) {
        let mut live = Vec::with_capacity(self.literals.len());
        for clause in self.slots.iter_mut() {
            let start = live.len() as u32;
            live.extend_from_slice(clause.of(&self.literals));
            (clause.start, clause.end) = (start, live.len() as u32);
        }
        (self.literals, self.dead_literals) = (live, 0);
    }
}
