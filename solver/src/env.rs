//! What the encoder, the SAT core and the theories all work on.

use crate::options::Options;
use crate::proof::Log;
use crate::stop::Stop;
use crate::terms::Terms;

/// What every stage of a query shares.
pub struct Env<'a> {
    pub terms: &'a mut Terms,
    pub log: &'a mut Log,
    pub options: &'a Options,
    pub stop: &'a Stop,
}
