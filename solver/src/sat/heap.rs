//! A binary max-heap of variables by activity.

use super::Var;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Default)]
pub struct Heap {
    activities: Vec<f64>,
    vars: Vec<Var>,
    /// By variable: its index in `vars`, or `ABSENT`.
    places: Vec<u32>,
}

impl Heap {
    pub fn add(&mut self, var: Var, activity: f64) {
        self.activities.push(activity);
        self.places.push(ABSENT);
        self.insert(var);
    }

    #[inline]
    pub fn activity(&self, var: Var) -> f64 {
        self.activities[var.index()]
    }

    #[inline]
    pub fn insert(&mut self, var: Var) {
        if self.places[var.index()] == ABSENT {
            self.vars.push(var);
            self.sift_up(self.vars.len() - 1, var);
        }
    }

    #[inline]
    pub fn top(&self) -> Option<Var> {
        self.vars.first().copied()
    }

    /// Removes a variable that is in the heap.
    #[inline]
    pub fn remove(&mut self, var: Var) {
        let place = std::mem::replace(&mut self.places[var.index()], ABSENT) as usize;
        if let Some(last) = self.vars.pop().filter(|&last| last != var) {
            self.sift_down(place, last);
            self.sift_up(self.places[last.index()] as usize, last);
        }
    }

    #[inline]
    pub fn raise(&mut self, var: Var, amount: f64) {
        self.activities[var.index()] += amount;
        if self.places[var.index()] != ABSENT {
            self.sift_up(self.places[var.index()] as usize, var);
        }
    }

    pub fn scale(&mut self, factor: f64) {
        self.activities.iter_mut().for_each(|activity| *activity *= factor);
    }

    /// Forgets the variables from `count` on.
    pub fn truncate(&mut self, count: usize) {
        for index in count..self.places.len() {
            if self.places[index] != ABSENT {
                self.remove(Var::from_index(index));
            }
        }
        self.places.truncate(count);
        self.activities.truncate(count);
    }

    #[inline]
    fn put(&mut self, place: usize, var: Var) {
        self.vars[place] = var;
        self.places[var.index()] = place as u32;
    }

    #[inline]
    fn sift_up(&mut self, mut place: usize, var: Var) {
        let activity = self.activity(var);
        while place > 0 {
            let parent = self.vars[(place - 1) / 2];
            if self.activity(parent) >= activity {
                break;
            }
            self.put(place, parent);
            place = (place - 1) / 2;
        }
        self.put(place, var);
    }

    #[inline]
    fn sift_down(&mut self, mut place: usize, var: Var) {
        let activity = self.activity(var);
        while let Some(&left) = self.vars.get(2 * place + 1) {
            let right = self.vars.get(2 * place + 2).copied().unwrap_or(left);
            let go_right = self.activity(right) > self.activity(left);
            let child = if go_right { right } else { left };
            if self.activity(child) <= activity {
                break;
            }
            self.put(place, child);
            place = 2 * place + 1 + usize::from(go_right);
        }
        self.put(place, var);
    }
}
