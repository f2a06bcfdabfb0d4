//! Linear and integer programs.

use super::script::{Script, Spelling, column, dot};

/// Half as many nutrients as foods, each within a tenth of what a hidden diet gives.
pub fn diet(script: &mut Script, size: usize) {
    let foods: Vec<_> = (0..size).map(|_| script.between(0, 10)).collect();
    let hidden: Vec<_> = script.randoms(size, -5, 10).iter().map(|&amount| amount.max(0)).collect();
    for nutrient in 0..size / 2 {
        let contents = script.randoms(size, 0, 30);
        let total = dot(&contents, &hidden);
        script.weighted(&contents, &foods, ">=", total - total / 10);
        if nutrient % 3 == 0 {
            script.weighted(&contents, &foods, "<=", total + total / 10);
        }
    }
    let prices = script.randoms(size, 1, 20);
    script.weighted(&prices, &foods, "<=", dot(&prices, &hidden));
}

/// Each route costs its two ends' prices and a surcharge, and a hidden plan pays no surcharge. By
/// duality no plan costs less.
fn ship(script: &mut Script, size: usize, budget: impl Fn(i64) -> i64) {
    let mut routes = vec![Vec::new(); size];
    let [from, to] = [0; 2].map(|_| script.randoms(size, 1, 10));
    let (mut costs, mut plan) = (Vec::new(), Vec::new());
    for (source, routes) in routes.iter_mut().enumerate() {
        let used = script.sample(3, size);
        for (sink, price) in to.iter().enumerate() {
            routes.push(script.unknown());
            script.count([&routes[sink]], ">=", 0);
            let amount = script.random(1, 40);
            costs.push(from[source] + price + if used.contains(&sink) { 0 } else { amount });
            plan.push(if used.contains(&sink) { amount } else { 0 });
        }
    }
    for place in 0..size {
        script.count(&routes[place], "<=", plan[place * size..][..size].iter().sum());
        script.count(column(&routes, place), ">=", plan[place..].iter().step_by(size).sum());
    }
    script.weighted(&costs, &routes.concat(), "<=", budget(dot(&costs, &plan)));
}

pub fn transport(script: &mut Script, size: usize) {
    ship(script, size, |least| least + least / 10);
}

pub fn short_transport(script: &mut Script, size: usize) {
    ship(script, size, |least| least - 1);
}

fn dense_equations(script: &mut Script, size: usize, count: usize, largest: i64) {
    let unknowns: Vec<_> = (0..size).map(|_| script.unknown()).collect();
    let hidden = script.randoms(size, -50, 50);
    for _ in 0..count {
        let factors = script.randoms(size, -largest, largest);
        script.weighted(&factors, &unknowns, "=", dot(&factors, &hidden));
    }
}

pub fn equations(script: &mut Script, size: usize) {
    dense_equations(script, size, size * 5 / 6, 999);
}

pub fn square_equations(script: &mut Script, size: usize) {
    dense_equations(script, size, size - 1, 99);
}

/// Two nearly parallel strips, with coefficients of so many digits, meet around a hidden point.
pub fn strip(script: &mut Script, digits: usize) {
    let scale = 10i64.pow(digits.min(12) as u32);
    let (turns, ticks, angle) = (script.declare("Int"), script.declare("Int"), script.unknown());
    let [a, b] = [0; 2].map(|_| script.random(scale, 4 * scale));
    let hidden = script.random(1, scale.min(100_000) / 100);
    let hidden = [hidden * 100, (a * hidden * 100) / b];
    for factors in [[a, -b - 1], [a + 1, -b]] {
        let (value, unknowns) = (dot(&factors, &hidden), [turns.clone(), angle.clone()]);
        script.weighted(&factors, &unknowns, ">=", value - scale / 200);
        script.weighted(&factors, &unknowns, "<=", value + scale / 200);
    }
    script.weighted(&[1, -1], &[angle.clone(), ticks.clone()], ">=", 0);
    script.weighted(&[16, -16], &[angle, ticks], "<=", 1);
}

/// A number's digits by Horner's rule and as a plain sum, modulo 2^16. Doubling wraps around by a
/// carry, or by an `ite`.
pub fn ring(script: &mut Script, size: usize) {
    const MODULUS: i64 = 1 << 16;
    let wrap = |script: &mut Script, sum: String, most: i64| {
        let carry = script.between(0, most);
        let word = script.define(format!("(- {sum} (* {MODULUS} {carry}))"));
        script.assert(format!("(and (<= 0 {word}) (< {word} {MODULUS}))"));
        word
    };
    let digits: Vec<_> = (0..size.min(40)).map(|_| script.between(0, MODULUS - 1)).collect();
    let (mut horner, mut plain) = (digits[0].clone(), digits[digits.len() - 1].clone());
    for (place, (high, low)) in (1..).zip(digits.iter().zip(digits.iter().rev()).skip(1)) {
        let twice = format!("(* 2 {horner})");
        let twice = match script.spelling {
            Spelling::Booleans => {
                format!("(ite (< {twice} {MODULUS}) {twice} (- {twice} {MODULUS}))")
            }
            _ => wrap(script, twice, 1),
        };
        horner = wrap(script, format!("(+ {twice} {high})"), 1);
        let shifted = wrap(script, format!("(* {} {low})", 1i64 << place), (1 << place) - 1);
        plain = wrap(script, format!("(+ {plain} {shifted})"), 1);
    }
    script.different(vec![horner, plain]);
}
