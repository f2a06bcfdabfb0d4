//! The records of a Sworn certificate and their bytes. Nothing here reasons:
//! `docs/proof-format.md` says what each record means and when a checker accepts it. The bytes are
//! stable. This Rust interface serves Sworn's own crates, and any release may change it.

#![forbid(unsafe_code)]

mod packed;
mod record;
mod stream;

pub use packed::{Chain, Ids, Integer, Integers, pack_big, pack_id, pack_small};
pub use record::{Axiom, Interpretation, Model, Op, Record, Sort, Subject, Value, World};
pub use stream::{Encoder, MAX_RECORD_BYTES, ReadError, Reader, VERSION, header};
