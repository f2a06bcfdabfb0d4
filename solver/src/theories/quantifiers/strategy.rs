//! The ways to choose instances. No one of them suits every problem, and a poor start leaves a heap
//! of useless instances behind, so the prover tries them in turn, each time afresh and for longer.

use super::relevancy::Reach;

#[derive(Clone, Copy)]
pub struct Strategy {
    pub(super) reach: Reach,
    /// Whether a quantifier with the user's patterns also gets inferred ones, and enumeration.
    pub(super) overrides_patterns: bool,
    /// The most instances of a round, while there are few in all.
    pub(super) room: usize,
    /// A round with more candidates than this adds only the conflicting ones, if it has any.
    pub(super) spare: usize,
    /// A quantifier's cost rises by one each time its relevant instances double beyond this number.
    pub(super) crowd: u32,
    /// Whether that rise also ages the terms of the instance.
    pub(super) ages_crowds: bool,
    /// The levels by which inferred patterns other than the first choice are delayed further.
    pub(super) caution: u32,
    /// The level at which enumeration starts for a quantifier that has patterns.
    pub(super) enumeration: u32,
}

/// Follows one case at a time and keeps to the user's patterns, as verification conditions need.
const FOCUSED: Strategy = Strategy {
    reach: Reach::OneTrue,
    overrides_patterns: false,
    room: 1000,
    spare: 50,
    crowd: 16,
    ages_crowds: false,
    caution: 0,
    enumeration: 4,
};

/// Matches every term, and adds nothing else while an instance conflicts.
const BROAD: Strategy = Strategy {
    reach: Reach::All,
    overrides_patterns: true,
    spare: 0,
    ages_crowds: true,
    ..FOCUSED
};

/// Plain E-matching: all matches of the best patterns, and guesses only late.
const EAGER: Strategy =
    Strategy { crowd: 1 << 12, spare: usize::MAX, caution: 8, enumeration: 12, ..FOCUSED };

/// Few instances of each quantifier, which reaches deep chains and enumeration soon.
const FRUGAL: Strategy =
    Strategy { reach: Reach::AllTrue, room: 100, crowd: 4, enumeration: 2, ..BROAD };

const STRATEGIES: [Strategy; 4] = [FOCUSED, BROAD, EAGER, FRUGAL];

/// The user's patterns may have this many times the instances before they count as a crowd.
const GUIDED_CROWD: u32 = 16;

impl Strategy {
    pub const COUNT: usize = STRATEGIES.len();

    /// The strategy of an attempt, counted from 0.
    pub fn of_attempt(attempt: usize) -> Strategy {
        STRATEGIES[attempt % Self::COUNT]
    }

    /// The penalty of a quantifier that has this many relevant instances.
    pub(super) fn crowding(self, instances: u32, is_inferred: bool) -> u32 {
        let crowd = if is_inferred { self.crowd } else { self.crowd * GUIDED_CROWD };
        (instances / crowd + 1).ilog2()
    }
}
