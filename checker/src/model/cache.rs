//! The values of terms, kept from one query to the next. Each value is listed as a user of all
//! that it was computed from, so a changed interpretation forgets exactly what depends on it, and
//! a query costs what has changed, not what is in scope.

use crate::prelude::*;

#[derive(Clone, Copy)]
pub enum User {
    Term(Term),
    /// An index into the assertions in scope.
    Assertion(u32),
}

/// A linked list of users: 0 if empty, else one more than the index of its first link.
type Users = u32;

#[derive(Default)]
pub struct Cache {
    /// For each term that has a value now, where it is in `values`.
    index: Marks<Option<u32>>,
    values: Vec<(Value, Users)>,
    /// The terms that read each interpretation.
    readers: FxHashMap<Subject, Users>,
    links: Vec<(User, Users)>,
    number_words: usize,
    /// This many assertions, from the first on, are known to be true, except those in `doubted`.
    verified: usize,
    doubted: Vec<usize>,
    /// The `and` of the instances of each quantifier met. It is void once a size changes.
    pub expansions: FxHashMap<Term, Term>,
}

impl Cache {
    pub fn clear(&mut self) {
        self.index.clear();
        *self = Cache { index: take(&mut self.index), ..Cache::default() };
    }

    /// Where the value of `term` is. An older value has a lower place.
    pub fn place(&self, term: Term) -> Option<usize> {
        Some(self.index.get(term)?? as usize)
    }

    pub fn get(&self, term: Term) -> Option<&Value> {
        Some(&self.values[self.place(term)?].0)
    }

    pub fn set(&mut self, term: Term, value: Value) -> Result<()> {
        if let Value::Number(number) = &value {
            self.number_words += number.words();
        }
        let fits = self.number_words <= NUMBER_WORDS && self.weight() < i32::MAX as usize;
        require(fits, "the model's values are over the limit on their size")?;
        self.index.set(term, Some(self.values.len() as u32));
        self.values.push((value, 0));
        Ok(())
    }

    /// Notes that what is known of `user` rests on the values of `terms` and on `subject`.
    pub fn depend(&mut self, user: User, terms: &[Term], subject: Option<Subject>) {
        let mut link = |list: &mut Users| {
            self.links.push((user, *list));
            *list = self.links.len() as Users;
        };
        for &term in terms {
            let place = self.index.get(term).flatten().expect("the term has a value");
            link(&mut self.values[place as usize].1);
        }
        subject.into_iter().for_each(|subject| link(self.readers.entry(subject).or_default()));
    }

    /// Forgets all that depends on the interpretation of `subject`.
    pub fn forget(&mut self, subject: Subject) {
        let mut lists = Vec::from_iter(self.readers.remove(&subject));
        while let Some(list) = lists.pop() {
            let Some(first) = list.checked_sub(1) else { continue };
            let (user, rest) = self.links[first as usize];
            lists.push(rest);
            match user {
                User::Assertion(index) => self.doubted.push(index as usize),
                User::Term(term) => {
                    lists.extend(self.place(term).map(|place| self.values[place].1));
                    self.index.set(term, None);
                }
            }
        }
    }

    /// Notes that at most the first `count` of the assertions seen so far are still in scope.
    pub fn keep_assertions(&mut self, count: usize) {
        self.verified = self.verified.min(count);
    }

    /// Which of the `count` assertions in scope are not known to be true. The caller must verify
    /// them all and list each as a user, or reject the model.
    pub fn take_unverified(&mut self, count: usize) -> Vec<usize> {
        let mut indices = take(&mut self.doubted);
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
