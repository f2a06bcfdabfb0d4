//! Named counts of the work done, for `--stats`.

use std::borrow::Cow;

#[derive(Clone, Debug, Default)]
pub struct Stats(Vec<(Cow<'static, str>, u64)>);

impl Stats {
    pub fn add(&mut self, name: impl Into<Cow<'static, str>>, count: u64) {
        let name = name.into();
        match self.0.iter_mut().find(|(known, _)| *known == name) {
            Some((_, total)) => *total += count,
            None => self.0.push((name, count)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, u64)> {
        self.0.iter().map(|(name, count)| (&**name, *count))
    }
}
