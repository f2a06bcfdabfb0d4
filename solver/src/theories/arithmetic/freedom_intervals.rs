//! Freedom intervals (de Moura and Bjørner, 2007): moves the leaves of a solution away from values
//! that they share by accident.
//!
//! A solver leaves a number where it finds it, so numbers that nothing ties together often coincide,
//! and each coincidence would cost an interface equality. A *block* of leaves whose differences are
//! fixed moves as one, by a random amount within the room that the true atoms leave it. So the result
//! is still a solution.

use super::{Atoms, Column, atoms};
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::Sat;

/// The limits of `Spreader::reach`.
const REACH: [usize; 2] = [1 << 12, 1 << 30];

/// The lower and the upper bound of a column.
type Range<'a> = [Option<&'a DeltaRational>; 2];

pub struct Spreader<'a> {
    atoms: &'a Atoms,
    ranges: Vec<Range<'a>>,
    /// A union-find structure over the leaves.
    blocks: Vec<usize>,
    noise: u64,
    /// The furthest that a block moves, and the number of steps into which a real's room is divided.
    reach: i64,
}

impl<'a> Spreader<'a> {
    /// Random places for `shared` terms seldom coincide if there are more than their square.
    pub fn new(atoms: &'a Atoms, sat: &Sat, shared: usize) -> Spreader<'a> {
        let values = |range: atoms::Range<'a>| range.map(|side| side.map(|(_, value)| value));
        let ranges: Vec<Range> = atoms.input_ranges(sat).into_iter().map(values).collect();
        let reach = shared.saturating_mul(shared).clamp(REACH[0], REACH[1]) as i64;
        let mut spreader = Spreader {
            atoms,
            blocks: (0..ranges.len()).collect(),
            ranges,
            noise: sat.conflicts(),
            reach,
        };
        for column in atoms.columns() {
            let [lower, upper] = spreader.ranges[column.index()];
            if let Some([(a, one), (b, other)]) = atoms.form(column)
                && lower.is_some()
                && lower == upper
                && *one == -other
            {
                spreader.join(*a, *b);
            }
        }
        spreader
    }

    fn block(&mut self, leaf: Column) -> usize {
        let mut member = leaf.index();
        while self.blocks[member] != member {
            self.blocks[member] = self.blocks[self.blocks[member]];
            member = self.blocks[member];
        }
        member
    }

    /// Makes two leaves move together.
    pub fn join(&mut self, a: Column, b: Column) {
        let (a, b) = (self.block(a), self.block(b));
        self.blocks[a] = b;
    }

    /// Moves the blocks of the `crowded` leaves, except those of the `pinned` ones. `values` is by
    /// column, and only its leaves count.
    pub fn spread(mut self, crowded: &[Column], pinned: &[Column], values: &mut [Rational]) {
        let mut moving: Vec<Option<Block>> = (0..values.len()).map(|_| None).collect();
        crowded.iter().for_each(|&leaf| moving[self.block(leaf)] = Some(Block::default()));
        pinned.iter().for_each(|&leaf| moving[self.block(leaf)] = None);
        for column in self.atoms.columns() {
            let itself = [(column, Int::ONE)];
            let form = self.atoms.form(column);
            if form.is_some() && self.ranges[column.index()] == [None; 2] {
                continue;
            }
            for (leaf, factor) in form.unwrap_or(&itself) {
                let Some(block) = &mut moving[self.block(*leaf)] else { continue };
                block.is_int |= self.atoms.is_int(*leaf);
                match block.slopes.last_mut() {
                    Some((last, slope)) if *last == column => *slope += &factor.clone().into(),
                    _ => block.slopes.push((column, factor.clone().into())),
                }
            }
            if let Some(form) = form {
                values[column.index()] = form.iter().fold(Rational::ZERO, |sum, (leaf, factor)| {
                    values[leaf.index()].times(factor) + sum
                });
            }
        }
        // A block that is hemmed in may have room once its neighbours have moved.
        let mut blocks: Vec<Block> = moving.into_iter().flatten().collect();
        for _ in 0..2 {
            blocks.retain(|block| !self.shift(block, values));
            blocks.reverse();
        }
    }

    /// Returns whether the block had room to move.
    fn shift(&mut self, block: &Block, values: &mut [Rational]) -> bool {
        let reach = Rational::from(Int::from(self.reach));
        let (mut down, mut up) = (reach.clone(), reach.clone());
        for (column, slope) in block.slopes.iter().filter(|(_, slope)| !slope.is_zero()) {
            for (bound, upper) in self.ranges[column.index()].into_iter().zip([false, true]) {
                let Some(bound) = bound else { continue };
                let mut room = ((&bound.real - &values[column.index()]) / slope).abs();
                if block.is_int {
                    room =
                        if bound.delta.is_zero() { room.floor() } else { &room.ceil() - &Int::ONE }
                            .into();
                }
                let limit = if upper == slope.is_positive() { &mut up } else { &mut down };
                if room < *limit {
                    *limit = room;
                }
            }
        }
        let width = &up + &down;
        self.noise = self
            .noise
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        let fraction =
            Rational::from(Int::from((self.noise >> 33) as i64 % (self.reach - 1) + 1)) / &reach;
        let offset = match block.is_int {
            true => ((&width + &Rational::ONE) * &fraction).floor().into(),
            false => &width * &fraction,
        };
        let amount = offset - &down;
        block
            .slopes
            .iter()
            .for_each(|(column, slope)| values[column.index()] += &(slope * &amount));
        !width.is_zero()
    }
}

#[derive(Default)]
struct Block {
    /// Its leaves and the bounded forms over them, each with its change when the block moves by one.
    slopes: Vec<(Column, Rational)>,
    is_int: bool,
}
