//! All clauses in one array, oldest first: a header of four words, then the literals.

use super::Lit;
use crate::proof::Step;

/// The offset of a clause's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClauseRef(pub(super) u32);

const STEP: usize = 0;
const SCOPE: usize = 1;
/// The flags in the low byte, the glue in the next, and above them where the last search for a
/// watch ended.
const STATE: usize = 2;
const LENGTH: usize = 3;
const HEADER: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Flag {
    /// It may be forgotten.
    Learned = 1,
    Garbage = 2,
    /// It took part in a conflict since the last reduction.
    Used = 4,
    /// It was in use at the last reduction.
    UsedBefore = 8,
    /// It was vivified if it is learned, and else tried as a subsumer.
    Tried = 16,
}

#[derive(Default)]
pub(super) struct Arena {
    /// Header words are stored as literals, so that a clause is a plain slice.
    words: Vec<Lit>,
}

impl Arena {
    #[inline]
    pub(super) fn add(&mut self, lits: &[Lit], step: Step, scope: u32) -> ClauseRef {
        let clause = self.end();
        self.words.extend([step.code(), scope, 2 << 16, lits.len() as u32].map(Lit));
        self.words.extend_from_slice(lits);
        assert!(self.words.len() < 1 << 31, "the clauses exceed 8 GiB");
        clause
    }

    /// Where the next clause will go.
    #[inline]
    pub(super) fn end(&self) -> ClauseRef {
        ClauseRef(self.words.len() as u32)
    }

    pub(super) fn truncate(&mut self, end: ClauseRef) {
        self.words.truncate(end.0 as usize);
    }

    #[inline]
    pub(super) fn after(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + HEADER as u32 + self.field(clause, LENGTH))
    }

    /// The clauses from `first` on that are not garbage.
    pub(super) fn live_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> {
        let inside = |clause: ClauseRef| (clause < self.end()).then_some(clause);
        std::iter::successors(inside(first), move |&clause| inside(self.after(clause)))
            .filter(|&clause| !self.has(clause, Flag::Garbage))
    }

    pub(super) fn live(&self) -> impl Iterator<Item = ClauseRef> {
        self.live_from(ClauseRef(0))
    }

    #[inline]
    fn field(&self, clause: ClauseRef, field: usize) -> u32 {
        self.words[clause.0 as usize + field].0
    }

    #[inline]
    fn field_mut(&mut self, clause: ClauseRef, field: usize) -> &mut u32 {
        &mut self.words[clause.0 as usize + field].0
    }

    #[inline]
    pub(super) fn lits(&self, clause: ClauseRef) -> &[Lit] {
        &self.words[clause.0 as usize + HEADER..][..self.field(clause, LENGTH) as usize]
    }

    /// The state word and the literals, for propagation.
    ///
    /// # Safety
    /// `clause` must be a clause of this arena.
    #[inline]
    pub(super) unsafe fn open(&mut self, clause: ClauseRef) -> (Cursor<'_>, &mut [Lit]) {
        // SAFETY: a header is followed by as many literals as it states, and they do not overlap.
        unsafe {
            let header = self.words.as_mut_ptr().add(clause.0 as usize);
            let length = (*header.add(LENGTH)).0 as usize;
            let lits = std::slice::from_raw_parts_mut(header.add(HEADER), length);
            (Cursor(&mut (*header.add(STATE)).0), lits)
        }
    }

    #[inline]
    pub(super) fn step(&self, clause: ClauseRef) -> Step {
        Step::from_code(self.field(clause, STEP))
    }

    /// The innermost scope that the clause rests on.
    #[inline]
    pub(super) fn scope(&self, clause: ClauseRef) -> u32 {
        self.field(clause, SCOPE)
    }

    #[inline]
    pub(super) fn has(&self, clause: ClauseRef, flag: Flag) -> bool {
        self.field(clause, STATE) & flag as u32 != 0
    }

    #[inline]
    pub(super) fn set(&mut self, clause: ClauseRef, flag: Flag, on: bool) {
        let state = self.field_mut(clause, STATE);
        *state = if on { *state | flag as u32 } else { *state & !(flag as u32) };
    }

    #[inline]
    pub(super) fn glue(&self, clause: ClauseRef) -> u32 {
        self.field(clause, STATE) >> 8 & 0xff
    }

    #[inline]
    pub(super) fn set_glue(&mut self, clause: ClauseRef, glue: u32) {
        let state = self.field_mut(clause, STATE);
        *state = *state & !0xff00 | glue.min(0xff) << 8;
    }

    /// Closes the gaps that garbage left from `first` on, keeping the order. Before anything moves,
    /// `relocate` can ask for the new places.
    pub(super) fn compact(&mut self, first: ClauseRef, relocate: impl FnOnce(Moves)) {
        let (mut clause, mut end, mut scopes) = (first, first, Vec::new());
        while clause < self.end() {
            let (next, scope) = (self.after(clause), self.scope(clause));
            *self.field_mut(clause, SCOPE) = end.0;
            if !self.has(clause, Flag::Garbage) {
                scopes.push(scope);
                end.0 += next.0 - clause.0;
            }
            clause = next;
        }
        relocate(Moves { arena: self, end });
        clause = first;
        for scope in scopes {
            while self.has(clause, Flag::Garbage) {
                clause = self.after(clause);
            }
            let next = self.after(clause);
            let place = std::mem::replace(self.field_mut(clause, SCOPE), scope);
            self.words.copy_within(clause.0 as usize..next.0 as usize, place as usize);
            clause = next;
        }
        self.truncate(end);
    }
}

/// Where compaction will move the clauses. Meanwhile each has its new place as its scope.
pub(super) struct Moves<'a> {
    arena: &'a Arena,
    end: ClauseRef,
}

impl Moves<'_> {
    /// The new place of a clause that is not garbage.
    #[inline]
    pub(super) fn clause(&self, clause: ClauseRef) -> Option<ClauseRef> {
        (!self.arena.has(clause, Flag::Garbage)).then(|| ClauseRef(self.arena.scope(clause)))
    }

    /// The new place of the boundary before a clause, or of the end.
    pub(super) fn boundary(&self, boundary: ClauseRef) -> ClauseRef {
        if boundary < self.arena.end() { ClauseRef(self.arena.scope(boundary)) } else { self.end }
    }
}

/// Where the search for a new watch resumes: at least 2, and at most the clause's length.
pub(super) struct Cursor<'a>(&'a mut u32);

impl Cursor<'_> {
    #[inline]
    pub(super) fn get(&self) -> usize {
        (*self.0 >> 16) as usize
    }

    #[inline]
    pub(super) fn set(&mut self, index: usize) {
        *self.0 = *self.0 & 0xffff | (index.min(0xffff) as u32) << 16;
    }
}
