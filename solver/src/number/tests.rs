use super::{Int, Rational};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Euclid, Zero};
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// An integer near a power of two, where the forms of `Int` meet.
#[derive(Clone, Debug)]
struct Edgy(BigInt);

impl Arbitrary for Edgy {
    fn arbitrary(g: &mut Gen) -> Edgy {
        let shift = *g.choose(&[0u32, 0, 3, 30, 31, 32, 61, 62, 63, 64, 130]).unwrap();
        let factor = i8::arbitrary(g) % 4;
        Edgy((BigInt::from(factor) << shift) + i8::arbitrary(g) % 4)
    }
}

fn checker() -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(5000).max_tests(5000)
}

#[test]
fn integers_agree_with_bignums() {
    fn agree(Edgy(a): Edgy, Edgy(b): Edgy) {
        let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
        assert_eq!(&x + &y, (&a + &b).into());
        assert_eq!(&x - &y, (&a - &b).into());
        assert_eq!(&x * &y, (&a * &b).into());
        let mut changed = [x.clone(), x.clone(), x.clone()];
        changed[0] += &y;
        changed[1] -= &y;
        changed[2] *= &y;
        assert_eq!(changed, [&x + &y, &x - &y, &x * &y]);
        assert_eq!(x.gcd(&y), a.gcd(&b).into());
        assert_eq!(x.cmp(&y), a.cmp(&b));
        assert_eq!(x.bits(), a.bits());
        if !b.is_zero() {
            assert_eq!(x.div_floor(&y), a.div_floor(&b).into());
            assert_eq!(x.div_euclid(&y), a.div_euclid(&b).into());
            assert_eq!(x.mod_euclid(&y), a.rem_euclid(&b).into());
        }
    }
    checker().quickcheck(agree as fn(Edgy, Edgy));
}

#[test]
fn a_vector_loses_its_content() {
    fn agree(Edgy(shared): Edgy, Edgy(early): Edgy, factors: Vec<Edgy>) {
        let number = |(place, Edgy(factor)): (usize, &Edgy)| {
            Int::from(if place < 3 { &shared * &early * factor } else { &shared * factor })
        };
        let numbers: Vec<Int> = factors.iter().take(6).enumerate().map(number).collect();
        let mut divided = numbers.clone();
        let content = Int::ZERO.divide_out(&mut divided, |number| number);
        assert_eq!(content, numbers.iter().fold(Int::ZERO, |common, number| common.gcd(number)));
        assert_eq!(divided.iter().map(|number| number * &content).collect::<Vec<_>>(), numbers);
    }
    checker().tests(500).quickcheck(agree as fn(Edgy, Edgy, Vec<Edgy>));
}

#[test]
fn rationals_agree_with_bignums() {
    fn ours(value: &BigRational) -> Rational {
        Rational::new(value.numer().clone().into(), value.denom().clone().into())
    }
    fn agree(Edgy(a): Edgy, Edgy(b): Edgy, Edgy(c): Edgy, Edgy(d): Edgy) {
        if b.is_zero() || d.is_zero() {
            return;
        }
        let x = Rational::new(a.clone().into(), b.clone().into());
        let (p, q) = (BigRational::new(a, b), BigRational::new(c, d));
        let y = ours(&q);
        assert_eq!(&x + &y, ours(&(&p + &q)));
        assert_eq!(&x - &y, ours(&(&p - &q)));
        assert_eq!(&x * &y, ours(&(&p * &q)));
        assert_eq!(x.cmp(&y), p.cmp(&q));
        assert_eq!(Rational::from(x.floor()), ours(&p.floor()));
        assert_eq!(Rational::from(x.ceil()), ours(&p.ceil()));
        if !q.is_zero() {
            assert_eq!(&x / &y, ours(&(&p / &q)));
            assert_eq!(y.recip(), ours(&q.recip()));
        }
    }
    checker().quickcheck(agree as fn(Edgy, Edgy, Edgy, Edgy));
}
