//! The circuits of the arithmetic operators, gate for gate as the certificate format defines them.
//! Bits are listed from the least significant.

use super::circuit::{Circuit, Signal};

pub fn negated(bits: &[Signal]) -> impl Iterator<Item = Signal> {
    bits.iter().map(|&bit| !bit)
}

impl Circuit {
    /// A ripple-carry adder. Adds to `sum` in place, and gives the carry *into* its last bit.
    pub fn add_to(
        &mut self,
        sum: &mut [Signal],
        addend: impl Iterator<Item = Signal>,
        mut carry: Signal,
    ) -> Signal {
        let last = sum.len() - 1;
        for (place, (slot, b)) in sum.iter_mut().zip(addend).enumerate() {
            if b == carry && b.is_constant() {
                continue;
            }
            let a = *slot;
            *slot = self.parity(a, b, carry);
            if place < last {
                carry = self.majority(a, b, carry);
            }
        }
        carry
    }

    pub fn equal(&mut self, a: &[Signal], b: &[Signal]) -> Signal {
        if a.iter().zip(b).any(|(&a, &b)| a == !b) {
            return Signal::FALSE;
        }
        a.iter().zip(b).fold(Signal::TRUE, |so_far, (&a, &b)| {
            let differ = self.xor(a, b);
            self.and(so_far, !differ)
        })
    }

    /// The borrow of `a - b`, so it shares its gates with that difference.
    pub fn less(&mut self, a: &[Signal], b: &[Signal], is_signed: bool) -> Signal {
        (0..a.len()).fold(Signal::FALSE, |so_far, place| {
            let is_sign = is_signed && place == a.len() - 1;
            self.majority(!a[place] ^ is_sign, b[place] ^ is_sign, so_far)
        })
    }

    /// A shift-and-add multiplier, with a row for each bit of `b`.
    pub fn multiply(&mut self, a: &[Signal], b: &[Signal]) -> Vec<Signal> {
        let (mut product, mut row) = (vec![Signal::FALSE; a.len()], Vec::new());
        for (shift, &factor) in b.iter().enumerate().filter(|(_, bit)| **bit != Signal::FALSE) {
            row.clear();
            row.extend(a[..a.len() - shift].iter().map(|&bit| self.and(bit, factor)));
            self.add_to(&mut product[shift..], row.iter().copied(), Signal::FALSE);
        }
        product
    }

    /// A barrel shifter towards the least significant bit.
    pub fn shift_down(&mut self, bits: &mut [Signal], distance: &[Signal], fill: Signal) {
        let stages = bits.len().next_power_of_two().ilog2() as usize;
        for (stage, &control) in distance[..stages].iter().enumerate() {
            if control == Signal::FALSE {
                continue;
            }
            for place in 0..bits.len() {
                let shifted = bits.get(place + (1 << stage)).copied().unwrap_or(fill);
                bits[place] = self.ite(control, shifted, bits[place]);
            }
        }
        let is_past = distance[stages..].iter().fold(Signal::FALSE, |any, &bit| self.or(any, bit));
        bits.iter_mut().for_each(|bit| *bit = self.ite(is_past, fill, *bit));
    }

    /// Restoring division, whose remainder grows by one bit a step. Gives quotient and remainder.
    pub fn divide(&mut self, a: &[Signal], b: &[Signal]) -> [Vec<Signal>; 2] {
        let width = a.len();
        // Whether the divisor has a bit set at this place or above.
        let mut is_longer = vec![Signal::FALSE; width + 1];
        for place in (1..width).rev() {
            is_longer[place] = self.or(is_longer[place + 1], b[place]);
        }
        let (mut quotient, mut remainder) = (vec![Signal::FALSE; width], Vec::new());
        for length in 1..=width {
            remainder.insert(0, a[width - length]);
            if is_longer[length] == Signal::TRUE {
                continue;
            }
            let mut difference = remainder.clone();
            let carry = self.add_to(&mut difference, negated(b), Signal::TRUE);
            let carry = self.majority(remainder[length - 1], !b[length - 1], carry);
            let fits = self.and(carry, !is_longer[length]);
            for (kept, reduced) in remainder.iter_mut().zip(difference) {
                *kept = self.ite(fits, reduced, *kept);
            }
            quotient[width - length] = fits;
        }
        [quotient, remainder]
    }
}
