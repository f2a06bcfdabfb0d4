//! The replies to SMT-LIB commands.

use crate::support::replies;

#[test]
fn echo_keeps_its_quotes() {
    assert_eq!(replies(r#"(echo "a ""b"" ; c")"#), [r#""a ""b"" ; c""#]);
}
