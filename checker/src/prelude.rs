//! The names that the whole checker speaks in.

pub use crate::error::{Result, require};
pub use crate::rules::{Proof, axiom::*};
pub use crate::tables::{interner::Interner, marks::Marks, slots::Slots};
pub use crate::theories::{arithmetic, bitvectors, datatypes, datatypes::reading::*, modal};
pub use crate::{Core, Error, Event, Verdict, limits::*, logic::*, model::*, read::*};
pub use rustc_hash::{FxHashMap, FxHashSet};
pub use std::{cmp::Ordering, iter::zip, mem::replace, mem::take, rc::Rc};
pub use sworn_format::{Chain, Ids, Integers, Record, Subject};

pub type Listener<'a> = &'a mut dyn FnMut(Event);
