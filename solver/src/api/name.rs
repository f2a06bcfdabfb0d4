//! How the API's names are written in SMT-LIB.

use crate::Error;
use crate::read::is_operator;
use crate::terms::Text;

/// These are part of the API, and cannot grow.
const REFUSED: &str = "let ! as _ const true false not and or => xor = distinct ite + - * / div mod rem \
                       abs <= < >= > to_real to_int is_int divisible select store Bool Int Real Array";

/// A name as SMT-LIB. One that hid an operator or a label of `Term`'s would change other terms, so
/// the name of an operator that is not refused is written behind `@`.
pub fn symbol(name: &str) -> Result<String, Error> {
    if name.starts_with('@')
        || name.contains(['|', '\\'])
        || REFUSED.split(' ').any(|it| it == name)
    {
        return Err(Error::Refused(format!("`{name}` cannot be used as a name")));
    }
    if is_operator(name) {
        return Ok(format!("@{name}"));
    }
    Ok(Text::default().name(name.as_bytes()).to_string())
}

/// The user's name for a symbol without its bars, or `None` if no name is written so.
pub fn original(symbol: &str) -> Option<&str> {
    symbol.strip_prefix('@').map_or(Some(symbol), |name| is_operator(name).then_some(name))
}
