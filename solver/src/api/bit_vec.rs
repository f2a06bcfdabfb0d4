//! The API's terms of bit-vectors.

use super::Term;
use super::sort::Shape;
use crate::number::{Int, Word};
use num_bigint::BigInt;

macro_rules! binary {
    ($shape:expr; $($(#[$doc:meta])* $method:ident = $head:literal;)*) => {$(
        $(#[$doc])*
        pub fn $method(&self, other: impl Into<Term>) -> Term {
            let (args, shape) = Term::alike([self.clone(), other.into()]);
            Term::shaped($head, args, $shape(shape))
        }
    )*};
}

/// Bit-vectors. Bits are counted from the least significant, 0.
///
/// On bit-vectors, `! & | ^` work bit by bit, `+ - *` wrap around, and `<<` shifts. An integer
/// literal stands for a bit-vector wherever one is needed, if it fits as a signed or an unsigned
/// number.
///
/// ```
/// use sworn::{Answer, Solver, Sort, Value};
///
/// let mut solver = Solver::new()?;
/// let x = solver.declare("x", &Sort::bit_vec(8))?;
/// solver.assert((&x * 3).equals(1) & x.slt(0))?;
///
/// let Answer::Sat(mut model) = solver.check()? else { panic!("3 is odd") };
/// assert_eq!(model.value(&x)?, Value::BitVec { width: 8, value: 171.into() });
/// # Ok::<(), sworn::Error>(())
/// ```
impl Term {
    /// The bit-vector of `width` bits that is `value` modulo 2<sup>`width`</sup>.
    pub fn bit_vec(width: u32, value: impl Into<BigInt>) -> Term {
        // The reader refuses a width that is over the limit, whatever the value.
        let bits = if width <= Word::MAX_WIDTH { width } else { 0 };
        let value = Word::from_int(bits, &Int::from(value.into())).to_int();
        Term::constant(format!("(_ bv{value} {width})"), Shape::Word(width))
    }

    /// This term, or the bit-vector for it if it is an integer literal and `shape` has room for it.
    pub(super) fn fitted(self, shape: &Shape) -> Term {
        let fits = |value: &BigInt, width: u32| match value.sign() {
            num_bigint::Sign::Minus => (!value).bits() < width.into(),
            _ => value.bits() <= width.into(),
        };
        match (self.as_integer(), shape.width()) {
            (Some(value), Some(width)) if fits(value, width) => Term::bit_vec(width, value.clone()),
            _ => self,
        }
    }

    /// Terms that must have one sort, with their literals fitted to it, and its shape.
    pub(super) fn alike(terms: impl IntoIterator<Item = impl Into<Term>>) -> (Vec<Term>, Shape) {
        let terms: Vec<Term> = terms.into_iter().map(Into::into).collect();
        let shape = terms.iter().map(Term::shape).find(|&shape| *shape != Shape::Other);
        let shape = shape.cloned().unwrap_or_default();
        (terms.into_iter().map(|term| term.fitted(&shape)).collect(), shape)
    }

    binary! { |shape| shape;
        /// The unsigned quotient. By zero, it is all ones.
        udiv = "bvudiv";
        /// The unsigned remainder. By zero, it is this.
        urem = "bvurem";
        /// The signed quotient, rounded toward zero.
        sdiv = "bvsdiv";
        /// The signed remainder, with the sign of this.
        srem = "bvsrem";
        /// The signed remainder, with the sign of `other`.
        smod = "bvsmod";
        /// This shifted right by `other`, filled with zeros.
        lshr = "bvlshr";
        /// This shifted right by `other`, filled with its sign.
        ashr = "bvashr";
    }

    binary! { |_| Shape::Other;
        /// Whether this is less than `other`, unsigned.
        ult = "bvult";
        /// Whether this is at most `other`, unsigned.
        ule = "bvule";
        /// Whether this is greater than `other`, unsigned.
        ugt = "bvugt";
        /// Whether this is at least `other`, unsigned.
        uge = "bvuge";
        /// Whether this is less than `other`, signed.
        slt = "bvslt";
        /// Whether this is at most `other`, signed.
        sle = "bvsle";
        /// Whether this is greater than `other`, signed.
        sgt = "bvsgt";
        /// Whether this is at least `other`, signed.
        sge = "bvsge";
        /// Whether the unsigned sum overflows.
        uadd_overflows = "bvuaddo";
        /// Whether the signed sum overflows.
        sadd_overflows = "bvsaddo";
        /// Whether the unsigned difference overflows.
        usub_overflows = "bvusubo";
        /// Whether the signed difference overflows.
        ssub_overflows = "bvssubo";
        /// Whether the unsigned product overflows.
        umul_overflows = "bvumulo";
        /// Whether the signed product overflows.
        smul_overflows = "bvsmulo";
        /// Whether the signed quotient overflows.
        sdiv_overflows = "bvsdivo";
    }

    /// Whether the signed negation overflows.
    pub fn neg_overflows(&self) -> Term {
        Term::new("bvnego", [self])
    }

    /// The bits of this above those of `low`.
    pub fn concat(&self, low: &Term) -> Term {
        let width = self.width().saturating_add(low.width());
        Term::shaped("concat", vec![self.clone(), low.clone()], Shape::Word(width))
    }

    /// The bits from `high` down to `low`, both included.
    pub fn extract(&self, high: u32, low: u32) -> Term {
        self.indexed(format!("extract {high} {low}"), high.saturating_sub(low).saturating_add(1))
    }

    /// Whether the bit at `index` is 1.
    pub fn bit(&self, index: u32) -> Term {
        self.extract(index, index).equals(1)
    }

    /// This with `count` zeros above it.
    pub fn zero_extend(&self, count: u32) -> Term {
        self.indexed(format!("zero_extend {count}"), self.width().saturating_add(count))
    }

    /// This with `count` copies of its sign above it.
    pub fn sign_extend(&self, count: u32) -> Term {
        self.indexed(format!("sign_extend {count}"), self.width().saturating_add(count))
    }

    /// `count` copies of this, side by side.
    pub fn repeat(&self, count: u32) -> Term {
        self.indexed(format!("repeat {count}"), self.width().saturating_mul(count))
    }

    /// This rotated toward its high end.
    pub fn rotate_left(&self, distance: u32) -> Term {
        self.indexed(format!("rotate_left {distance}"), self.width())
    }

    /// This rotated toward its low end.
    pub fn rotate_right(&self, distance: u32) -> Term {
        self.indexed(format!("rotate_right {distance}"), self.width())
    }

    /// This bit-vector's unsigned value, an integer.
    pub fn unsigned_value(&self) -> Term {
        Term::new("ubv_to_int", [self])
    }

    /// This bit-vector's value in two's complement, an integer.
    pub fn signed_value(&self) -> Term {
        Term::new("sbv_to_int", [self])
    }

    /// This integer modulo 2<sup>`width`</sup>, as a bit-vector.
    pub fn to_bit_vec(&self, width: u32) -> Term {
        self.indexed(format!("int_to_bv {width}"), width)
    }

    /// 0 for what is no bit-vector, which the reader will refuse.
    fn width(&self) -> u32 {
        self.shape().width().unwrap_or(0)
    }

    fn indexed(&self, operator: String, width: u32) -> Term {
        Term::shaped(format!("(_ {operator})"), vec![self.clone()], Shape::Word(width))
    }
}
