//! Imports point one way: each part of the runtime uses only those before it.

use std::collections::HashMap;
use std::path::Path;

use crate::{entries, read};

const SOURCE: &str = "propagators/src";

/// The layers, and the folders of each, from the bottom up; as in docs/architecture.md.
const ORDER: [&str; 28] = [
    "math",
    "kernel::lattice",
    "kernel",
    "model::parts",
    "model::explain",
    "model::error",
    "model::laws",
    "model::wiring",
    "model::structure",
    "model::int",
    "model::network",
    "model::diagram",
    "reals::interval",
    "reals::scalar",
    "reals::real",
    "reals::rational",
    "reals::linear",
    "reals::continuous",
    "reals::roots",
    "reals::identity",
    "reals::direction",
    "reals::solvers",
    "solving::search",
    "solving::probing",
    "solving::probability",
    "solving::why_unknown",
    "logic",
    "facade",
];

/// The place in [`ORDER`] of the part that holds `path`.
fn rank(path: &str) -> Option<usize> {
    let holds = |part: &str| format!("{path}::").starts_with(&format!("{part}::"));
    ORDER.iter().position(|part| holds(part))
}

/// The code of a file, without its comments and its unit tests.
fn code(file: &Path) -> String {
    let text = read(file);
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n")
}

/// The paths that `text` starts with: one, or all those of a group in braces.
fn paths(text: &str) -> Vec<String> {
    let end = text.find(|it: char| !(it.is_alphanumeric() || "_:".contains(it)));
    let (path, rest) = text.split_at(end.unwrap_or(text.len()));
    match rest.strip_prefix('{').filter(|_| path.is_empty() || path.ends_with("::")) {
        Some(group) => {
            let members = group.split('}').next().unwrap().split(',').map(str::trim);
            let members = members.filter(|member| !member.is_empty()).flat_map(paths);
            members.map(|member| format!("{path}{member}")).collect()
        }
        None => vec![path.to_owned()],
    }
}

/// Where each name at the crate's root comes from. A trait goes before the derive of its name.
fn root_names() -> HashMap<String, String> {
    let root = code(&Path::new(SOURCE).join("lib.rs"));
    let mut sources: Vec<_> = root.split("use ").skip(1).flat_map(paths).collect();
    sources.sort_by_key(|path| std::cmp::Reverse(rank(path)));
    sources.into_iter().map(|path| (path.rsplit("::").next().unwrap().to_owned(), path)).collect()
}

/// Each path that the code under `folder` names, with the module that names it.
fn imports(folder: &Path, module: &[String], found: &mut Vec<(String, String)>) {
    for path in entries(folder) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut module = module.to_vec();
        module.extend((name != "mod").then(|| name.to_owned()));
        if ["tests", "harness"].contains(&name) {
            continue;
        } else if path.is_dir() {
            imports(&path, &module, found);
            continue;
        }
        // What a macro expands to is no import, and `generated` re-exports its own module's items.
        let mut code =
            code(&path).replace("$crate::__private", "").replace("    pub use super::", "");
        for up in (1..=module.len()).rev() {
            let above: String =
                module[..module.len() - up].iter().map(|it| it.clone() + "::").collect();
            code = code.replace(&"super::".repeat(up), &format!("crate::{above}"));
        }
        let targets = code.split("crate::").skip(1).flat_map(paths);
        found.extend(targets.map(|target| (module.join("::"), target)));
    }
}

#[test]
fn every_part_imports_only_those_below_it() {
    let (names, mut found) = (root_names(), Vec::new());
    for layer in entries(Path::new(SOURCE)).into_iter().filter(|path| path.is_dir()) {
        imports(&layer, &[layer.file_name().unwrap().to_str().unwrap().to_owned()], &mut found);
    }
    assert!(found.len() > 1000, "only {} imports were read", found.len());
    found.retain(|(module, target)| {
        let own = rank(module).unwrap_or_else(|| panic!("{module} has no place in the order"));
        let source = names.get(target.split("::").next().unwrap()).unwrap_or(target);
        // What has no rank is at the root, and so above everything.
        rank(source).unwrap_or(ORDER.len() - 1) > own
    });
    assert_eq!(found, []);
}
