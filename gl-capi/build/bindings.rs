//! Reads the binding tables. `bindings/README.md` gives their format.

use std::collections::BTreeMap;
use std::path::Path;

#[derive(Clone)]
pub struct Binding {
    pub gate: String,
    pub handler: String,
    pub shape: Shape,
    /// The `Feature` that a context needs for it.
    pub feature: Option<String>,
    /// The kind of object that its first argument names, in a command of direct state access.
    pub object: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Scalars,
    Array(usize),
    Params,
    Values,
}

pub fn read(folder: &Path) -> std::io::Result<BTreeMap<String, Binding>> {
    let mut bindings = BTreeMap::new();
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_none_or(|extension| extension != "txt") {
            continue;
        }
        for line in std::fs::read_to_string(&path)?.lines().filter(|line| !line.starts_with('#')) {
            let (line, feature) =
                line.split_once(" if ").map_or((line, None), |(line, feature)| (line, Some(feature)));
            let (line, object) =
                line.split_once(" of ").map_or((line, None), |(line, object)| (line, Some(object.trim())));
            let words: Vec<_> = line.split_whitespace().collect();
            let [pattern, gate, handler, rest @ ..] = &words[..] else {
                assert!(words.is_empty(), "{}: incomplete line: {line}", path.display());
                continue;
            };
            for name in expand(pattern) {
                let shape = shape(rest.first().copied(), &name);
                let feature = feature.map(str::to_owned);
                let binding = Binding {
                    gate: gate.to_string(),
                    handler: handler.to_string(),
                    shape,
                    feature,
                    object: object.map(str::to_owned),
                };
                assert!(bindings.insert(name.clone(), binding).is_none(), "{name} is bound twice");
            }
        }
    }
    Ok(bindings)
}

fn shape(word: Option<&str>, name: &str) -> Shape {
    match word {
        None => Shape::Scalars,
        Some("params") => Shape::Params,
        Some("values") => Shape::Values,
        Some("array") => Shape::Array(name.chars().find_map(|c| c.to_digit(10)).unwrap_or(1) as usize),
        Some(word) => match word.strip_prefix("array=").and_then(|count| count.parse().ok()) {
            Some(count) => Shape::Array(count),
            None => panic!("{name}: unknown shape {word}"),
        },
    }
}

fn expand(pattern: &str) -> Vec<String> {
    let Some(open) = pattern.find(['{', '[']) else { return vec![pattern.to_owned()] };
    let close = pattern.find(['}', ']']).expect("a pattern's brackets are closed");
    let mut choices: Vec<_> = pattern[open + 1..close].split(',').collect();
    if pattern[open..].starts_with('[') {
        choices.push("");
    }
    let (before, after) = (&pattern[..open], &pattern[close + 1..]);
    choices.iter().flat_map(|choice| expand(&format!("{before}{choice}{after}"))).collect()
}
