//! `get-model`, `get-value`, `eval` and `get-assignment`. The checker evaluates a model that it has
//! verified. The solver does only where there is none: with no checker, and after `unknown`.

use super::reply::Reply;
use super::script::{Script, symbol};
use crate::Error;
use crate::model::{Evaluator, Model};
use crate::prover::{Outcome, Unknown};
use crate::read::Asked;
use crate::terms::Text;
use sworn_checker::Event;

/// The model of an outcome, verified or not.
fn model_of(outcome: &mut Outcome) -> Option<&mut Model> {
    match outcome {
        Outcome::Sat(model) => Some(model),
        Outcome::Unknown(Unknown::Incomplete(Some(model))) => Some(model),
        _ => None,
    }
}

impl Script {
    pub(super) fn print_model(&mut self) -> Result<Reply, Error> {
        match self.last.as_mut().and_then(|(outcome, _)| model_of(outcome)) {
            Some(model) => {
                let text = model.print(&self.run.prover.terms, self.reader.symbols());
                text.map(Reply::Text).map_err(|message| self.unavailable(&message))
            }
            None => Err(self.needs_answer("sat")),
        }
    }

    pub(super) fn get_value(&mut self, asked: Vec<(Asked, Vec<u8>)>) -> Result<Reply, Error> {
        let (asked, texts): (Vec<Asked>, Vec<Vec<u8>>) = asked.into_iter().unzip();
        Ok(Reply::Pairs(texts.into_iter().zip(self.values(&asked)?).collect()))
    }

    pub(super) fn eval(&mut self, asked: Asked) -> Result<Reply, Error> {
        Ok(Reply::Text(Text(self.values(&[asked])?.concat().into())))
    }

    fn values(&mut self, asked: &[Asked]) -> Result<Vec<String>, Error> {
        let position = self.reader.position();
        let (Some(checker), Some((Outcome::Sat(_), _))) = (&mut self.run.checker, &self.last)
        else {
            return self.evaluate(asked);
        };
        let values = checker.wait_for(|event| match event {
            Event::Values { position: at, values, .. } if at == position => Some(values),
            _ => None,
        })?;
        values.map_err(|message| self.unavailable(&message))
    }

    pub(super) fn assignment(&mut self) -> Result<Reply, Error> {
        let position = self.reader.position();
        let (Some(checker), Some((Outcome::Sat(_), _))) = (&mut self.run.checker, &self.last)
        else {
            let label = |(name, term): &(Box<[u8]>, _)| (symbol(name), Asked::Term(*term));
            let (names, asked): (Vec<_>, Vec<_>) = self.labels.iter().map(label).unzip();
            return Ok(Reply::Pairs(names.into_iter().zip(self.evaluate(&asked)?).collect()));
        };
        let values = checker.wait_for(|event| match event {
            Event::Assignment { position: at, values, .. } if at == position => Some(values),
            _ => None,
        })?;
        let pair = |(name, value): (String, bool)| (name.into(), value.to_string());
        let values = values.map_err(|message| self.unavailable(&message))?;
        Ok(Reply::Pairs(values.into_iter().map(pair).collect()))
    }

    fn evaluate(&mut self, asked: &[Asked]) -> Result<Vec<String>, Error> {
        let Some(model) = self.last.as_mut().and_then(|(outcome, _)| model_of(outcome)) else {
            return Err(self.needs_answer("sat"));
        };
        let mut evaluator = Evaluator::new(&self.run.prover.terms, model);
        let print = |&asked: &Asked| match asked {
            Asked::Term(term) => evaluator.print(term),
            Asked::Function(symbol) => evaluator.print_function(symbol),
        };
        let values: Result<_, String> = asked.iter().map(print).collect();
        values.map_err(|message| self.unavailable(&message))
    }
}
