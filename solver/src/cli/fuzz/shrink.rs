//! Makes a script smaller while it still shows its fault: first by whole commands, then by the
//! parts of terms. A cut that leaves the script malformed gives another fault, and is undone.

use crate::cli::sexp;
use std::time::{Duration, Instant};

const BUDGET: Duration = Duration::from_secs(4);

pub fn shrink(mut text: String, mut fails: impl FnMut(&str) -> bool) -> String {
    let deadline = Instant::now() + BUDGET;
    let mut adopt = |text: &mut String, candidate: String| {
        let is_kept = Instant::now() < deadline && fails(&candidate);
        if is_kept {
            *text = candidate;
        }
        is_kept
    };
    loop {
        let before = text.len();
        drop_commands(&mut text, &mut adopt);
        drop_subterms(&mut text, &mut adopt);
        if text.len() == before {
            return text;
        }
    }
}

/// A command is a line. Later ones go first, since they may be all that needs an earlier one.
fn drop_commands(text: &mut String, adopt: &mut impl FnMut(&mut String, String) -> bool) {
    let mut run = text.lines().count() / 2;
    while run > 0 {
        for start in (0..text.lines().count()).step_by(run).rev() {
            let lines = text.split_inclusive('\n').enumerate();
            let kept = lines.filter(|(index, _)| !(start..start + run).contains(index));
            let candidate = kept.map(|(_, line)| line).collect();
            adopt(text, candidate);
        }
        run /= 2;
    }
}

/// Replaces each inner list by one of its arguments, or takes an argument out of it.
fn drop_subterms(text: &mut String, adopt: &mut impl FnMut(&mut String, String) -> bool) {
    let mut from = 0;
    while let Some(start) = text[from..].find(" (").map(|offset| from + offset + 1) {
        let list = sexp::items(&text[start..]).next().unwrap_or_default().to_owned();
        let parts: Vec<_> = sexp::elements(&list).collect();
        let without =
            |index| format!("({})", [&parts[..index], &parts[index + 1..]].concat().join(" "));
        let arguments = parts.iter().skip(1).map(|&part| part.to_owned());
        let mut smaller =
            arguments.chain((0..parts.len()).filter(|_| parts.len() > 1).map(without));
        let shrank = smaller.any(|part| {
            let candidate = [&text[..start], &part, &text[start + list.len()..]].concat();
            adopt(text, candidate)
        });
        from = if shrank { start - 1 } else { start };
    }
}
