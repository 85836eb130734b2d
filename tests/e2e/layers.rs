//! Imports point one way, in both crates.

use crate::support::{root, rust_files};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each crate's folders, from the top. A folder may import only from those after it.
const LAYERS: [(&str, &str); 2] = [
    ("compiler/src", "released cli driver engines back passes analysis front ir"),
    ("runtime/src", "released engine abi library loader machine catalog heap syntax platform"),
];

type Module = Vec<String>;

fn module_of(file: &Path, source: &str) -> Module {
    let path = file.strip_prefix(root().join(source)).unwrap().with_extension("");
    let parts = path.iter().map(|part| part.to_str().unwrap().to_owned());
    parts.filter(|part| !["mod", "lib", "main"].contains(&part.as_str())).collect()
}

/// The paths that start with `crate::` or `super::` outside comments and tests, made absolute.
fn imports(text: &str, module: &Module) -> Vec<Module> {
    let code = text.split("#[cfg(test)]").next().unwrap().lines();
    let code: String = code.filter(|line| !line.trim().starts_with("//")).collect();
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let starts = ["crate::", "super::"].into_iter().flat_map(|start| code.match_indices(start));
    let starts =
        starts.filter(|(at, _)| !code[..*at].ends_with(|c| is_name(c) || "$:".contains(c)));
    let mut found = Vec::new();
    for (at, _) in starts {
        // The prefix of each open brace, then the path at hand.
        let (mut prefixes, mut path, mut rest) = (Vec::new(), module.clone(), &code[at..]);
        loop {
            let name = &rest[..rest.find(|c| !is_name(c)).unwrap_or(rest.len())];
            match name {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "" | "self" => {}
                _ => path.push(name.to_owned()),
            }
            rest = &rest[name.len()..];
            if let Some(inner) = rest.strip_prefix("::{") {
                prefixes.push(path.clone());
                rest = inner.trim_start();
            } else if let Some(next) = rest.strip_prefix("::") {
                rest = next;
            } else {
                found.push(path);
                let Some(end) = rest.find([',', '}']).filter(|_| !prefixes.is_empty()) else {
                    break;
                };
                if rest[end..].starts_with('}') {
                    prefixes.pop();
                }
                path = prefixes.last().cloned().unwrap_or_default();
                rest = rest[end + 1..].trim_start();
            }
        }
    }
    found
}

/// Each import of a crate, as the importing module and the path that it names.
fn edges(source: &str) -> Vec<(Module, Module)> {
    let from = |file: std::path::PathBuf| {
        let module = module_of(&file, source);
        let paths = imports(&std::fs::read_to_string(&file).unwrap(), &module);
        paths.into_iter().map(move |path| (module.clone(), path))
    };
    let all = rust_files(source).into_iter().flat_map(from);
    all.filter(|(from, to)| !from.is_empty() && !to.is_empty()).collect()
}

#[test]
fn a_folder_imports_only_from_those_below_it() {
    for (source, layers) in LAYERS {
        let rank = |module: &Module| layers.split(' ').position(|layer| layer == module[0]);
        let edges = edges(source);
        assert!(edges.len() > 200);
        // A path through the crate's root has no rank, and so is wrong too.
        let upward =
            edges.iter().filter(|(from, to)| rank(from).is_none() || rank(to) < rank(from));
        let upward: Vec<_> = upward.map(|(a, b)| [a.join("::"), b.join("::")]).collect();
        assert!(upward.is_empty(), "{source}: {upward:#?}");
    }
}

/// Within a folder of the top level, no module reaches itself through its siblings. The files of
/// one such module may know each other: they are often the methods of one type.
#[test]
fn no_import_cycle_between_modules() {
    for (source, _) in LAYERS {
        let modules: BTreeSet<Module> =
            rust_files(source).iter().map(|file| module_of(file, source)).collect();
        let mut graph: BTreeMap<Module, BTreeSet<Module>> = BTreeMap::new();
        for (from, to) in edges(source).iter().filter(|(a, b)| a.len() > 1 && b.len() > 1) {
            let (from, to) = (from[..2].to_vec(), to[..2].to_vec());
            if from != to && modules.contains(&to) {
                graph.entry(from).or_default().insert(to);
            }
        }
        assert!(graph.len() > 10);
        // Peel off the modules that import nothing that is left, or that nothing left imports.
        loop {
            let left = graph.clone();
            graph.retain(|module, imported| {
                imported.retain(|other| left.contains_key(other));
                !imported.is_empty() && left.values().any(|others| others.contains(module))
            });
            if graph == left {
                break;
            }
        }
        assert!(graph.is_empty(), "{source}: {graph:?}");
    }
}
