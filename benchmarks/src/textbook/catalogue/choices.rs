//! Problems whose unknowns are choices of yes or no.

use super::script::{Script, Spelling, column, dot};

/// Each of five times as many elements lies in a few of the sets, one of them among every `stride`th.
fn cover_elements(script: &mut Script, sets: &[String], stride: usize) {
    for _ in 0..5 * sets.len() {
        let count = script.random(2, 6) as usize;
        let mut members = script.sample(count, sets.len());
        members.push(stride * script.sample(1, sets.len() / stride)[0]);
        members.sort_unstable();
        members.dedup();
        script.some(&members.iter().map(|&set| &sets[set]).collect::<Vec<_>>(), true);
    }
}

pub fn cover(script: &mut Script, size: usize) {
    let sets = script.choices(size);
    cover_elements(script, &sets, 1);
}

/// A third of the sets would do, and half may be taken.
pub fn budget_cover(script: &mut Script, size: usize) {
    let sets = script.choices(size);
    cover_elements(script, &sets, 3);
    script.count(&sets, "<=", size as i64 / 2);
}

/// The graph has a perfect matching, so fewer than half of its vertices cannot touch every edge.
pub fn vertex_cover(script: &mut Script, size: usize) {
    let vertices = script.choices(size);
    for _ in 0..4 {
        for edge in script.sample(size, size).chunks_exact(2) {
            script.some(&[&vertices[edge[0]], &vertices[edge[1]]], true);
        }
    }
    script.count(&vertices, "<", size as i64 / 2);
}

/// Asks for the value of the items that are worth more than they weigh, plus `extra`, in their weight.
fn pack(script: &mut Script, size: usize, extra: impl Fn(i64) -> i64) {
    let items = script.choices(size);
    let [weights, values] = [0; 2].map(|_| script.randoms(size, 10, 99));
    let best: Vec<i64> = weights.iter().zip(&values).map(|(w, v)| i64::from(v > w)).collect();
    script.weighted(&weights, &items, "<=", dot(&weights, &best));
    script.weighted(&values, &items, ">=", dot(&values, &best) + extra(dot(&values, &best)));
}

pub fn knapsack(script: &mut Script, size: usize) {
    pack(script, size, |value| -value / 50);
}

pub fn full_knapsack(script: &mut Script, size: usize) {
    pack(script, size, |_| 1);
}

/// Each bin of 100 is cut into three items, and then made a tenth larger.
pub fn bin_packing(script: &mut Script, bins: usize) {
    let mut weights = Vec::new();
    for _ in 0..bins {
        let parts = script.randoms(2, 15, 45);
        weights.extend([parts[0], parts[1], 100 - parts[0] - parts[1]]);
    }
    weights.sort_unstable();
    let places: Vec<_> = weights.iter().map(|_| script.choices(bins)).collect();
    places.iter().for_each(|item| script.count(item, "=", 1));
    for bin in 0..bins {
        script.linear(weights.iter().copied().zip(column(&places, bin)), "<=", 110);
    }
}

/// No edge joins two vertices whose numbers agree modulo four, so four colours do.
pub fn colouring(script: &mut Script, size: usize) {
    let mut edges: Vec<_> = (0..9 * size / 2).map(|_| script.sample(2, size)).collect();
    edges.retain(|edge| edge[0] % 4 != edge[1] % 4);
    if script.spelling == Spelling::Pairs {
        let colours: Vec<_> = (0..size).map(|_| script.between(1, 4)).collect();
        for edge in edges {
            script.different(edge.iter().map(|&end| colours[end].clone()).collect());
        }
        return;
    }
    let colours: Vec<_> = (0..size).map(|_| script.choices(4)).collect();
    colours.iter().for_each(|vertex| script.count(vertex, "=", 1));
    for edge in edges {
        for (a, b) in colours[edge[0]].iter().zip(&colours[edge[1]]) {
            script.some(&[a, b], false);
        }
    }
}

/// Two weeks of three shifts. A rota of early, late, night, off and off meets every rule.
pub fn rostering(script: &mut Script, nurses: usize) {
    const DAYS: usize = 15;
    let rota: Vec<_> = (0..nurses).map(|_| script.choices(3 * DAYS)).collect();
    for shift in 0..3 * DAYS {
        script.count(column(&rota, shift), ">=", nurses as i64 / 5);
    }
    for nurse in &rota {
        nurse.chunks(3).for_each(|day| script.count(day, "<=", 1));
        nurse.windows(15).step_by(3).for_each(|days| script.count(days, "<=", 4));
        nurse[2..].chunks_exact(3).for_each(|next| script.some(&[&next[0], &next[1]], false));
        script.count(nurse, "=", 9);
        script.count(nurse[2..].iter().step_by(3), "<=", 4);
    }
}

/// Workers and tasks are matched at no more than the cost of a hidden, cheap matching.
pub fn assignment(script: &mut Script, size: usize) {
    let tasks: Vec<_> = (0..size).map(|_| script.choices(size)).collect();
    let (mut costs, mut budget) = (script.randoms(size * size, 1, 99), 0);
    for (worker, task) in script.sample(size, size).into_iter().enumerate() {
        costs[worker * size + task] = script.random(1, 30);
        budget += costs[worker * size + task];
        script.count(&tasks[worker], "=", 1);
        script.count(column(&tasks, task), "=", 1);
    }
    script.weighted(&costs, &tasks.concat(), "<=", budget);
}
