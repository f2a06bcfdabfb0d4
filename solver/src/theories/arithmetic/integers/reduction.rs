//! LLL reduction (Lenstra, Lenstra and Lovász, 1982) of the integer lattice, to fit a polyhedron.
//!
//! Near its analytic centre, a polyhedron looks like the unit ball of the norm that divides each
//! constraint by its slack. After LLL reduction in that norm, the last coordinates are those in which
//! the polyhedron is thinnest. Floating point only guides: every change of basis is exact.

use crate::number::Int;

const ROUNDS: usize = 4;
const NEWTON_STEPS: usize = 12;
const LOVASZ: f64 = 0.9;
/// A larger multiplier has used up the precision of the factorisation.
const PRECISE_BELOW: f64 = 1e7;
const MAX_REFRESHES: usize = 6;

/// The constraints `low <= sum of coordinate * image <= high`, around the origin.
pub(super) struct Basis {
    /// By basis vector: how it changes each constraint.
    pub(super) images: Vec<Vec<Int>>,
    /// By basis vector: its coordinate, over the first coordinates.
    pub(super) duals: Vec<Vec<Int>>,
    /// By constraint: the distances from the centre down and up to its limits. They are positive, and
    /// together they bound every direction.
    slacks: Vec<[f64; 2]>,
    pub(super) centre: Vec<f64>,
    /// The columns of `R`, where the weighted images are `QR`.
    triangle: Vec<Vec<f64>>,
    /// The first coordinates are real. They stay first, so the rest is reduced in their projection.
    reals: usize,
}

impl Basis {
    pub(super) fn new(images: Vec<Vec<Int>>, slacks: Vec<[f64; 2]>, reals: usize) -> Basis {
        let size = images.len();
        let unit = |one| (0..size).map(|index| Int::from(i64::from(index == one))).collect();
        Basis {
            duals: (0..size).map(unit).collect(),
            centre: vec![0.0; size],
            triangle: Vec::new(),
            images,
            slacks,
            reals,
        }
    }

    /// Finds the centre and reduces the basis there. Returns false if floating point gave out.
    pub(super) fn fit(&mut self) -> bool {
        for round in 0..ROUNDS {
            let approximations = self.approximate_images();
            let centred = (0..NEWTON_STEPS).any(|_| self.approach_centre(&approximations));
            let precise = self.reduce();
            if !self.triangle.iter().flatten().chain(&self.centre).all(|entry| entry.is_finite()) {
                return false;
            }
            if centred && precise && round > 0 {
                break;
            }
        }
        true
    }

    fn approximate_images(&self) -> Vec<Vec<f64>> {
        self.images.iter().map(|image| image.iter().map(Int::to_f64).collect()).collect()
    }

    fn weights(&self) -> Vec<f64> {
        self.slacks.iter().map(|[down, up]| (down.powi(-2) + up.powi(-2)).sqrt()).collect()
    }

    /// Modified Gram-Schmidt on the weighted images. Returns the columns of `Q`.
    fn factorise(&mut self, images: &[Vec<f64>], weights: &[f64]) -> Vec<Vec<f64>> {
        let mut units: Vec<Vec<f64>> = Vec::new();
        self.triangle.clear();
        for image in images {
            let mut rest: Vec<f64> =
                image.iter().zip(weights).map(|(entry, weight)| entry * weight).collect();
            let mut column: Vec<f64> =
                units.iter().map(|unit| project_out(&mut rest, unit)).collect();
            let length = dot(&rest, &rest).sqrt();
            rest.iter_mut().for_each(|entry| *entry /= length);
            column.push(length);
            column.resize(images.len(), 0.0);
            units.push(rest);
            self.triangle.push(column);
        }
        units
    }

    /// One Newton step on the logarithmic barrier. Returns whether the centre is as good as reached.
    fn approach_centre(&mut self, images: &[Vec<f64>]) -> bool {
        let weights = self.weights();
        let units = self.factorise(images, &weights);
        let pulls = self
            .slacks
            .iter()
            .zip(&weights)
            .map(|([down, up], weight)| (down.recip() - up.recip()) / weight);
        let mut pulls: Vec<f64> = pulls.collect();
        let mut step: Vec<f64> = units.iter().map(|unit| project_out(&mut pulls, unit)).collect();
        let decrement = dot(&step, &step);
        let mut changes = vec![0.0; self.slacks.len()];
        for index in (0..step.len()).rev() {
            let amount = step[index] / self.triangle[index][index];
            add_scaled(&mut step[..index], &self.triangle[index], -amount);
            add_scaled(&mut changes, &images[index], amount);
            step[index] = amount;
        }
        let length = self.best_length(&changes);
        add_scaled(&mut self.centre, &step, length);
        for ([down, up], change) in self.slacks.iter_mut().zip(changes) {
            (*down, *up) = (*down + length * change, *up - length * change);
        }
        decrement < 0.1
    }

    /// How far to go along a step so that the barrier is least, by bisection on its slope.
    fn best_length(&self, changes: &[f64]) -> f64 {
        let pairs = || self.slacks.iter().zip(changes);
        let room = |([down, up], change): (&[f64; 2], &f64)| if *change > 0.0 { up } else { down } / change.abs();
        let (mut low, mut high) = (0.0, pairs().map(room).fold(1e12, f64::min));
        for _ in 0..16 {
            let middle = (low + high) / 2.0;
            let slope = pairs().map(|([down, up], change)| {
                change / (down + middle * change) - change / (up - middle * change)
            });
            *if slope.sum::<f64>() > 0.0 { &mut low } else { &mut high } = middle;
        }
        low
    }

    /// The LLL algorithm on the triangle. Returns whether it ran to the end with enough precision.
    fn reduce(&mut self) -> bool {
        let size = self.images.len();
        self.factorise(&self.approximate_images(), &self.weights());
        let (mut index, mut refreshes) = (1, 0);
        for _ in 0..200 * size * size {
            if index >= size {
                return refreshes == 0;
            }
            let mut largest = self.shorten(index, index - 1);
            let (before, own) = (&self.triangle[index - 1], &self.triangle[index]);
            if index > self.reals
                && own[index - 1].powi(2) + own[index].powi(2) < LOVASZ * before[index - 1].powi(2)
            {
                self.swap_with_previous(index);
                index = (index - 1).max(1);
            } else {
                largest = (0..index - 1)
                    .rev()
                    .map(|other| self.shorten(index, other))
                    .fold(largest, f64::max);
                index += 1;
            }
            if largest > PRECISE_BELOW {
                self.factorise(&self.approximate_images(), &self.weights());
                refreshes += 1;
                if refreshes > MAX_REFRESHES {
                    break;
                }
            }
        }
        false
    }

    /// Subtracts the nearest multiple of an earlier vector, and gives the size of that multiple.
    fn shorten(&mut self, index: usize, earlier: usize) -> f64 {
        let ratio = self.triangle[index][earlier] / self.triangle[earlier][earlier];
        if ratio.is_nan() || ratio.abs() <= 0.51 {
            return 0.0;
        }
        let multiple = ratio.round().clamp(-1e15, 1e15);
        let exact = Int::from(multiple as i64);
        let [own, other] = self.triangle.get_disjoint_mut([index, earlier]).expect("they differ");
        add_scaled(&mut own[..=earlier], other, -multiple);
        add_multiple(&mut self.images, index, earlier, &-&exact);
        add_multiple(&mut self.duals, earlier, index, &exact);
        self.centre[earlier] += multiple * self.centre[index];
        multiple.abs()
    }

    /// Swaps two vectors, and restores the triangle by a Givens rotation.
    fn swap_with_previous(&mut self, index: usize) {
        let previous = index - 1;
        self.images.swap(previous, index);
        self.duals.swap(previous, index);
        self.centre.swap(previous, index);
        self.triangle.swap(previous, index);
        let (x, y) = (self.triangle[previous][previous], self.triangle[previous][index]);
        let length = (x * x + y * y).sqrt();
        let (cos, sin) = (x / length, y / length);
        for column in &mut self.triangle[previous..] {
            let (x, y) = (column[previous], column[index]);
            (column[previous], column[index]) = (cos * x + sin * y, cos * y - sin * x);
        }
    }

    /// The lattice point near the centre by Babai's rounding, when the lattice points are the whole
    /// coordinates less `offsets`.
    pub(super) fn nearest_point(&self, offsets: &[f64]) -> Vec<f64> {
        let mut point = vec![0.0; offsets.len()];
        let mut errors = vec![0.0; offsets.len()];
        for (index, column) in self.triangle.iter().enumerate().rev() {
            let target = self.centre[index] + offsets[index];
            point[index] = (target - errors[index] / column[index]).round();
            add_scaled(&mut errors, column, point[index] - target);
        }
        point
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four sums at once, since the order of a single one keeps it from being vectorised.
    let mut sums = [0.0; 4];
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn add_scaled(target: &mut [f64], source: &[f64], factor: f64) {
    target.iter_mut().zip(source).for_each(|(entry, source)| *entry += factor * source);
}

/// Removes a vector's component along a unit vector, and gives its size.
fn project_out(vector: &mut [f64], unit: &[f64]) -> f64 {
    let size = dot(vector, unit);
    if size != 0.0 {
        add_scaled(vector, unit, -size);
    }
    size
}

fn add_multiple(vectors: &mut [Vec<Int>], target: usize, source: usize, factor: &Int) {
    let [target, source] = vectors.get_disjoint_mut([target, source]).expect("they differ");
    for (entry, source) in target.iter_mut().zip(&*source).filter(|(_, source)| !source.is_zero()) {
        *entry += &(source * factor);
    }
}
