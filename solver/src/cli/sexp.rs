//! S-expressions as slices of text, for the tools that cut scripts and replies apart without
//! needing their meaning. Nothing here is trusted, and nothing fails: what is left open runs to
//! the end of the text.

use std::ops::Range;

/// The places of the parentheses and atoms of `text`, without white space and comments.
pub fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    let until = move |from: usize, ends: &dyn Fn(u8) -> bool| {
        bytes[from..].iter().position(|&byte| ends(byte)).map_or(bytes.len(), |n| from + n)
    };
    std::iter::from_fn(move || {
        at = until(at, &|byte| !byte.is_ascii_whitespace());
        while bytes.get(at) == Some(&b';') {
            at = until(at, &|byte| byte == b'\n' || byte == b'\r');
            at = until(at, &|byte| !byte.is_ascii_whitespace());
        }
        let start = at;
        match *bytes.get(at)? {
            b'(' | b')' => at += 1,
            quote @ (b'|' | b'"') => loop {
                at = bytes.len().min(until(at + 1, &|byte| byte == quote) + 1);
                // A doubled quote stands for itself in a string.
                if quote == b'|' || bytes.get(at) != Some(&quote) {
                    break;
                }
            },
            _ => at = until(at, &|byte| byte.is_ascii_whitespace() || b"();|\"".contains(&byte)),
        }
        Some(start..at)
    })
}

/// The places of the top-level atoms and lists of `text`.
pub fn places(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut tokens = tokens(text);
    std::iter::from_fn(move || {
        let first = tokens.next()?;
        let (mut depth, mut end) = (usize::from(&text[first.clone()] == "("), first.end);
        while depth > 0
            && let Some(token) = tokens.next()
        {
            end = token.end;
            match &text[token] {
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
        }
        Some(first.start..end)
    })
}

/// The top-level atoms and lists of `text`.
pub fn items(text: &str) -> impl Iterator<Item = &str> {
    places(text).map(|place| &text[place])
}

/// The elements of a list. An atom has none.
pub fn elements(list: &str) -> impl Iterator<Item = &str> {
    items(list.strip_prefix('(').unwrap_or("")).take_while(|&item| item != ")")
}

/// The first element of a list, such as the name of a command.
pub fn head(list: &str) -> &str {
    elements(list).next().unwrap_or("")
}

pub fn is_query(command: &str) -> bool {
    matches!(head(command), "check-sat" | "check-sat-assuming")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_and_comments_hide_parentheses() {
        let text = "(a |)| \")\"\"(\" ; )\n b) c ) (d (e";
        let found: Vec<_> = items(text).collect();
        assert_eq!(found, ["(a |)| \")\"\"(\" ; )\n b)", "c", ")", "(d (e"]);
        assert_eq!(elements(found[0]).collect::<Vec<_>>(), ["a", "|)|", "\")\"\"(\"", "b"]);
    }
}
