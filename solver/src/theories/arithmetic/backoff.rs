//! Adaptive theory propagation: it is turned down when it takes part in few conflicts.
//!
//! Propagation spends credit on each edge, cell or term that it looks at. Every bound asserted earns a
//! little, so that propagation is always sampled, and every implied literal that a conflict needs
//! earns a lot. Skipping it is sound, since the check of the bounds does not rest on it.

const PER_BOUND: i64 = 4;
const PER_EXPLANATION: i64 = 2000;
const AT_FIRST: i64 = 20_000;
/// Old merit does not pay for ever.
const AT_MOST: i64 = 4_000_000;

pub struct Throttle {
    credit: i64,
}

impl Default for Throttle {
    fn default() -> Throttle {
        Throttle { credit: AT_FIRST }
    }
}

impl Throttle {
    #[inline]
    pub fn is_open(&self) -> bool {
        self.credit > 0
    }

    /// A matrix cannot skip an edge, so it runs on until the debt is as large as credit can be.
    #[inline]
    pub fn is_bankrupt(&self) -> bool {
        self.credit < -AT_MOST
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.credit -= work as i64;
    }

    #[inline]
    pub fn note_bounds(&mut self, count: usize) {
        self.credit = AT_MOST.min(self.credit + PER_BOUND * count as i64);
    }

    #[inline]
    pub fn note_explanation(&mut self) {
        self.credit = AT_MOST.min(self.credit + PER_EXPLANATION);
    }
}
