//! The content of a vector of integers, which is their greatest common divisor.

use super::Int;
use dashu_int::ops::DivRemAssign;

impl Int {
    /// Divides the numbers of `items` by their greatest common divisor with `self`, and gives that.
    #[inline]
    pub fn divide_out<T>(&self, items: &mut [T], number: impl Fn(&mut T) -> &mut Int) -> Int {
        let mut common = self.abs();
        for (place, item) in items.iter_mut().enumerate() {
            common = common.gcd(number(item));
            if common.is_one() {
                return common;
            } else if place > 0 && common.small().is_none() {
                return divide_out_large(common, items, number);
            }
        }
        if !common.is_zero() {
            items.iter_mut().map(number).for_each(|number| *number = number.div_exact(&common));
        }
        common
    }
}

/// The divisor of the first few large numbers nearly always divides the rest. So each is divided at
/// once, which saves its gcd, and a remainder corrects those before it.
#[cold]
fn divide_out_large<T>(
    mut common: Int,
    items: &mut [T],
    number: impl Fn(&mut T) -> &mut Int,
) -> Int {
    for place in 0..items.len() {
        let mut remainder = Int::ZERO;
        number(&mut items[place]).update(&common, |a, b| remainder = a.div_rem_assign(b).into());
        if !remainder.is_zero() {
            let smaller = common.gcd(&remainder);
            let lost = common.div_exact(&smaller);
            items[..=place].iter_mut().for_each(|item| *number(item) *= &lost);
            *number(&mut items[place]) += &remainder.div_exact(&smaller);
            common = smaller;
        }
    }
    common
}
