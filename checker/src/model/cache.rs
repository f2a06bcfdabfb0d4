//! The values of terms, kept from one query to the next. Each value is listed as a user of all
//! that it was computed from, so a changed interpretation forgets exactly what depends on it, and
//! a query costs what has changed, not what is in scope.

use super::Value;
use crate::error::{Result, require};
use crate::limits::NUMBER_WORDS;
use crate::logic::{Term, Terms};
use rustc_hash::FxHashMap;
use sworn_format::Subject;

#[derive(Clone, Copy)]
enum User {
    Term(Term),
    /// An index into the assertions in scope.
    Assertion(u32),
}

/// A linked list of users: 0 if empty, else one more than the index of its first link.
type Users = u32;

#[derive(Default)]
pub struct Cache {
    values: Vec<Option<Value>>,
    term_users: Vec<Users>,
    subject_users: FxHashMap<Subject, Users>,
    links: Vec<(User, Users)>,
    number_words: usize,
    /// This many assertions, from the first on, are known to be true, except those in `doubted`.
    verified: usize,
    doubted: Vec<usize>,
}

impl Cache {
    #[inline]
    pub fn get(&self, term: Term) -> Option<&Value> {
        self.values.get(usize::from(term))?.as_ref()
    }

    /// Stores a value that was computed from the arguments of `term` and from `subject`.
    pub fn set(
        &mut self,
        terms: &Terms,
        term: Term,
        subject: Option<Subject>,
        value: Value,
    ) -> Result<()> {
        if let Value::Number(number) = &value {
            self.number_words += number.words();
        }
        let fits = self.number_words <= NUMBER_WORDS && self.links.len() < (u32::MAX / 2) as usize;
        require(fits, "the model's values are over the limit on their size")?;
        let index = usize::from(term);
        if index >= self.values.len() {
            self.values.resize(index + 1, None);
            self.term_users.resize(index + 1, 0);
        }
        self.values[index] = Some(value);
        for &arg in terms.args(term) {
            link(&mut self.links, &mut self.term_users[usize::from(arg)], User::Term(term));
        }
        if let Some(subject) = subject {
            link(&mut self.links, self.subject_users.entry(subject).or_default(), User::Term(term));
        }
        Ok(())
    }

    /// Notes that the assertion at `index` is true for as long as `term` keeps its value.
    pub fn watch_assertion(&mut self, index: usize, term: Term) {
        let user = User::Assertion(index as u32);
        link(&mut self.links, &mut self.term_users[usize::from(term)], user);
    }

    /// Forgets all that depends on the interpretation of `subject`.
    pub fn forget(&mut self, subject: Subject) {
        let mut lists = Vec::from_iter(self.subject_users.remove(&subject));
        while let Some(list) = lists.pop() {
            let Some(first) = list.checked_sub(1) else { continue };
            let (user, rest) = self.links[first as usize];
            lists.push(rest);
            match user {
                User::Assertion(index) => self.doubted.push(index as usize),
                User::Term(term) => {
                    self.values[usize::from(term)] = None;
                    lists.push(std::mem::take(&mut self.term_users[usize::from(term)]));
                }
            }
        }
    }

    pub fn keep_assertions(&mut self, count: usize) {
        self.verified = self.verified.min(count);
    }

    /// Which of the `count` assertions in scope are not known to be true. The caller must verify
    /// and watch them all, or reject the model.
    pub fn take_unverified(&mut self, count: usize) -> Vec<usize> {
        let mut indices = std::mem::take(&mut self.doubted);
        indices.retain(|&index| index < self.verified);
        indices.sort_unstable();
        indices.dedup();
        indices.extend(self.verified..count);
        self.verified = count;
        indices
    }

    /// A measure of the memory in use, forgotten values and their links included.
    pub fn weight(&self) -> usize {
        self.values.len() + self.links.len() + self.number_words
    }
}

#[inline]
fn link(links: &mut Vec<(User, Users)>, list: &mut Users, user: User) {
    links.push((user, *list));
    *list = links.len() as Users;
}
