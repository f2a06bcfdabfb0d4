//! The solver's modules import each other only in the order that `docs/architecture.md` gives.

use crate::support::{files_in, root};
use std::fs;
use std::path::{Path, PathBuf};

/// The names in the first column of the table whose first heading is `heading`, row by row.
fn layers(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with(&format!("| {heading} |")));
    let rows = table.skip(2).take_while(|line| line.starts_with('|'));
    let cells = rows.map(|row| row.split('|').nth(1).unwrap());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(String::from).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.is_dir() {
        true => files_in(path).iter().flat_map(|entry| sources(entry)).collect(),
        false => vec![path.to_owned()],
    }
}

/// The names that directly follow `prefix` in the paths of some code, also inside a `use` group.
fn names_after(prefix: &str, code: &str) -> Vec<String> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code: String = lines.collect::<Vec<_>>().join(" ");
    let name = |text: &str| -> String {
        text.trim_start().chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    };
    let mut names = Vec::new();
    for rest in code.split(prefix).skip(1) {
        let mut depth = 0;
        for (place, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            if depth == 0 {
                names.extend((place == 0).then(|| name(rest)));
                break;
            } else if depth == 1 && matches!(c, '{' | ',') {
                names.push(name(&rest[place + 1..]));
            }
        }
    }
    names
}

/// What breaks the order among the `modules` of one folder, whose own path is `prefix`.
fn faults(modules: &[PathBuf], prefix: &str, order: &[String]) -> Vec<String> {
    let mut faults = Vec::new();
    for module in modules {
        let own = module.file_stem().unwrap().to_str().unwrap();
        let Some(place) = order.iter().position(|name| name == own) else {
            faults.push(format!("docs/architecture.md does not list {own}"));
            continue;
        };
        for file in sources(module) {
            let code = fs::read_to_string(&file).unwrap();
            let mut used = names_after(prefix, &code);
            // Enough `super::` lead to the siblings too.
            let below = file.strip_prefix(module).unwrap().components().count();
            let climbs = below + usize::from(!file.ends_with("mod.rs"));
            used.extend(names_after(&format!(" {}", "super::".repeat(climbs)), &code));
            let later = used.iter().filter(|name| order[place + 1..].contains(name));
            faults.extend(later.map(|name| format!("{} uses {name}", file.display())));
        }
    }
    faults
}

#[test]
fn a_module_uses_only_those_before_it() {
    let mut modules = files_in(&root().join("solver/src"));
    modules.retain(|path| !path.ends_with("lib.rs") && !path.ends_with("main.rs"));
    assert_eq!(faults(&modules, "crate::", &layers("module")), [""; 0]);
}

#[test]
fn a_theory_uses_only_those_before_it() {
    let mut theories = files_in(&root().join("solver/src/theories"));
    theories.retain(|path| path.is_dir());
    assert_eq!(faults(&theories, "crate::theories::", &layers("theory")), [""; 0]);
}

#[test]
fn an_import_against_the_order_is_found() {
    let mut order = layers("module");
    order.reverse();
    let found = faults(&[root().join("solver/src/encode")], "crate::", &order);
    assert!(found.iter().any(|fault| fault.ends_with("uses sat")), "{found:?}");
    let code = "use crate::{a::{b, c}, d};\n// crate::e\nlet x = crate::f::g(h, i);";
    assert_eq!(names_after("crate::", code), ["a", "d", "f"]);
}
