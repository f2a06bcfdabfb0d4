//! Clause slots and the stream of records.

use super::deferred::{Deferred, Witness};
use super::names::Names;
use crate::terms::{Prop, Term, Terms};
use sworn_format::{Chain, Encoder, Ids, Integers, Record, VERSION, header, pack_id};

/// Where the certificate's bytes go. The sink keeps its own errors for its owner to report.
pub trait Sink: Send {
    fn write(&mut self, bytes: &[u8]);
}

/// The derivation of a clause: a slot that is written, or a deferred description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step(u32);

impl Step {
    /// The step of every clause while logging is off.
    pub const NONE: Step = Step(u32::MAX);

    pub fn written(slot: u32) -> Step {
        Step(slot << 1)
    }

    pub(super) fn deferred(index: usize) -> Step {
        Step((index as u32) << 1 | 1)
    }

    #[inline]
    pub fn is_written(self) -> bool {
        self.0 & 1 == 0
    }

    /// The slot if written, and else the index of the description.
    #[inline]
    pub(super) fn index(self) -> u32 {
        self.0 >> 1
    }

    /// The form in which a `Step` is stored among other words.
    pub fn code(self) -> u32 {
        self.0
    }

    pub fn from_code(code: u32) -> Step {
        Step(code)
    }
}

/// The slots that take one byte are kept for lemmas that serve a single conflict.
const SCRATCH_SLOTS: u32 = 128;

/// Small enough that the checker starts early and has little left when the answer comes.
const FLUSH_BYTES: usize = 1 << 13;

/// The bytes on their way to the sink.
#[derive(Default)]
pub(super) struct Output {
    sink: Option<Box<dyn Sink>>,
    encoder: Encoder,
    bytes: Vec<u8>,
}

impl Output {
    #[inline]
    pub(super) fn write(&mut self, record: Record) {
        self.encoder.encode(record, &mut self.bytes);
        if self.bytes.len() >= FLUSH_BYTES {
            self.flush();
        }
    }

    fn flush(&mut self) {
        if let Some(sink) = &mut self.sink {
            sink.write(&self.bytes);
        }
        self.bytes.clear();
    }
}

/// The default log is off.
#[derive(Default)]
pub struct Log {
    pub(super) output: Output,
    pub(super) names: Names,
    pub(super) deferred: Deferred,
    slots_made: u32,
    free_slots: Vec<u32>,
    /// Slots that are released but not yet deleted in the certificate.
    released: Vec<u32>,
    /// The slots of each symmetry record since the last `reset`, which parallel workers share.
    pub symmetries: Vec<Vec<Step>>,
    scratch_used: u32,
    scratch_overflow: Vec<u32>,
    /// The literals of the clause that is about to be written.
    pub(super) clause: Vec<u32>,
    pub(super) clause_bytes: Vec<u8>,
    pub(super) list_bytes: Vec<u8>,
}

impl Log {
    /// A log that writes a certificate to `sink`.
    pub fn to(sink: Box<dyn Sink>) -> Log {
        let output =
            Output { sink: Some(sink), encoder: Encoder::default(), bytes: header(VERSION) };
        Log { output, ..Log::default() }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.output.sink.is_some()
    }

    /// Writes a record as it is.
    pub fn write(&mut self, record: Record) {
        if self.is_on() {
            self.output.write(record);
        }
    }

    /// Hands all that is written to the sink.
    pub fn flush(&mut self) {
        self.output.flush();
    }

    /// Ends the certificate, drops the sink and turns the log off.
    pub fn finish(&mut self) {
        self.write(Record::End);
        self.flush();
        self.output.sink = None;
    }

    /// An empty clause slot and the step that it will be, for a record that the caller writes.
    pub fn new_slot(&mut self) -> (u32, Step) {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.slots_made += 1;
            SCRATCH_SLOTS + self.slots_made - 1
        });
        (slot, Step::written(slot))
    }

    /// Frees the slot of a written step that nothing will use again. It must not hold a unit:
    /// the checker may know a silent unit by any one slot that holds it.
    pub fn release(&mut self, step: Step) {
        if step.is_written() {
            self.released.push(step.index());
        }
    }

    /// Deletes the released slots in the certificate, which makes them free for reuse.
    pub fn delete_released(&mut self) {
        if self.released.is_empty() {
            return;
        }
        self.list_bytes.clear();
        self.released.iter().for_each(|&slot| pack_id(&mut self.list_bytes, slot));
        self.output.write(Record::Delete { clauses: Ids(&self.list_bytes), terms: Ids(&[]) });
        self.free_slots.append(&mut self.released);
    }

    /// Deletes every clause in the certificate. No step may be used again.
    pub fn forget_clauses(&mut self) {
        if self.is_on() {
            self.released = (0..SCRATCH_SLOTS + self.slots_made).collect();
            self.delete_released();
            (self.slots_made, self.scratch_used) = (0, 0);
            self.free_slots.clear();
            self.scratch_overflow.clear();
        }
    }

    /// Writes a resolved clause now.
    pub fn resolve_now(
        &mut self,
        terms: &Terms,
        clause: impl IntoIterator<Item = Prop>,
        antecedents: &[Step],
    ) -> Step {
        if !self.is_on() {
            return Step::NONE;
        }
        for &antecedent in antecedents {
            self.slot(terms, antecedent);
        }
        self.name_clause(terms, clause);
        let (slot, step) = self.new_slot();
        self.write_resolve(slot, antecedents.iter().copied());
        step
    }

    /// Derives the named clause from steps that are written.
    #[inline]
    pub(super) fn write_resolve(&mut self, slot: u32, antecedents: impl Iterator<Item = Step>) {
        // In order, the distances between the literals are shortest.
        self.clause.sort_unstable();
        let clause = Chain::pack(&mut self.clause_bytes, 0, self.clause.iter().copied());
        let slots = antecedents.map(|step| self.deferred.written_slot(step));
        let antecedents = Chain::pack(&mut self.list_bytes, slot, slots);
        self.output.write(Record::Resolve { slot, clause, antecedents });
    }

    /// Writes the record that `derive` makes of the named clause.
    #[inline]
    pub(super) fn write_clause<'a>(&'a mut self, derive: impl FnOnce(Chain<'a>) -> Record<'a>) {
        let clause = Chain::pack(&mut self.clause_bytes, 0, self.clause.iter().copied());
        self.output.write(derive(clause));
    }

    /// Writes a theory lemma now, to stay until it is released.
    pub fn lemma_now(
        &mut self,
        terms: &Terms,
        clause: impl IntoIterator<Item = Prop>,
        witness: Witness,
    ) -> Step {
        if !self.is_on() {
            return Step::NONE;
        }
        let (slot, step) = self.new_slot();
        self.write_lemma(terms, slot, clause, witness);
        step
    }

    /// Writes a `symmetry` record now, and gives the step of its clause for each of `others`.
    pub fn symmetry(
        &mut self,
        terms: &Terms,
        term: Term,
        member: Term,
        others: &[Term],
    ) -> Vec<Step> {
        if !self.is_on() {
            return vec![Step::NONE; others.len()];
        }
        let (mut slots, mut constants, mut steps) = (Vec::new(), Vec::new(), Vec::new());
        for &other in others {
            let (slot, step) = self.new_slot();
            pack_id(&mut slots, slot);
            pack_id(&mut constants, self.term_slot(terms, other));
            steps.push(step);
        }
        let (member, term) = (self.term_slot(terms, member), self.term_slot(terms, term));
        self.write(Record::Symmetry { slots: Ids(&slots), member, others: Ids(&constants), term });
        self.symmetries.push(steps.clone());
        steps
    }

    /// Writes a theory lemma that lasts until `reuse_scratch`. The log must be on.
    pub fn scratch_lemma(
        &mut self,
        terms: &Terms,
        clause: impl ExactSizeIterator<Item = Prop>,
        witness: Witness,
    ) -> Step {
        let slot = if clause.len() == 1 {
            self.new_slot().0
        } else if self.scratch_used < SCRATCH_SLOTS {
            self.scratch_used += 1;
            self.scratch_used - 1
        } else {
            let (slot, _) = self.new_slot();
            self.scratch_overflow.push(slot);
            slot
        };
        self.write_lemma(terms, slot, clause, witness);
        Step::written(slot)
    }

    /// Lets later records replace the scratch lemmas.
    pub fn reuse_scratch(&mut self) {
        self.scratch_used = 0;
        self.free_slots.append(&mut self.scratch_overflow);
    }

    pub(super) fn write_lemma(
        &mut self,
        terms: &Terms,
        slot: u32,
        clause: impl IntoIterator<Item = Prop>,
        witness: Witness,
    ) {
        let (steps, premises) = match witness {
            Witness::Farkas(multipliers) => {
                self.name_clause(terms, clause);
                let multipliers = Integers(multipliers);
                return self.write_clause(|clause| Record::Farkas { slot, clause, multipliers });
            }
            Witness::Congruence(steps) => (steps, &[][..]),
            Witness::CongruenceFrom { steps, premises } => (steps, premises),
        };
        premises.iter().for_each(|&(_, step)| _ = self.slot(terms, step));
        self.name_clause(terms, clause);
        let own = self.clause.len();
        self.extend_clause(terms, premises.iter().map(|&(premise, _)| !premise));
        self.list_bytes.clear();
        for &term in steps {
            let term = self.names.term(&mut self.output, terms, term);
            pack_id(&mut self.list_bytes, term);
        }
        let clause = Chain::pack(&mut self.clause_bytes, 0, self.clause.iter().copied());
        self.output.write(Record::Congruence { slot, clause, steps: Ids(&self.list_bytes) });
        if !premises.is_empty() {
            self.clause.truncate(own);
            let premises = premises.iter().map(|&(_, step)| step);
            self.write_resolve(slot, premises.chain([Step::written(slot)]));
        }
    }

    /// Makes this the clause that is about to be written. Its terms are written first.
    pub(super) fn name_clause(&mut self, terms: &Terms, clause: impl IntoIterator<Item = Prop>) {
        self.clause.clear();
        self.extend_clause(terms, clause);
    }

    fn extend_clause(&mut self, terms: &Terms, clause: impl IntoIterator<Item = Prop>) {
        self.clause.extend(clause.into_iter().map(|prop| {
            self.names.term(&mut self.output, terms, prop.term()) << 1
                | u32::from(prop.is_negated())
        }));
    }
}
