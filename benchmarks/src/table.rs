//! Markdown tables, and the figures in them.

/// The different items, in the order of their first appearance.
pub fn distinct<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    items.filter(|&item| seen.insert(item)).collect()
}

pub fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = ratios.fold((0.0, 0.0), |(sum, count), r: f64| (sum + r.ln(), count + 1.0));
    (sum / count).exp()
}

/// A figure over no files is a dash.
pub fn figure(value: f64) -> String {
    if value.is_finite() { format!("{value:.2}") } else { "-".into() }
}

/// A table with no lines is left out.
pub fn table(title: &str, header: &str, lines: Vec<String>) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let rule = "|---".repeat(header.split('|').count());
    format!("## {title}\n\n| {header} |\n{rule}|\n| {} |\n\n", lines.join(" |\n| "))
}
