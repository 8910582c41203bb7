//! The boundaries that the map of the code gives.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

const CORE: &str = "core/src";
const BINARY: &str = "src";
const ENGINE: &str = "../reference-engine/src";

/// An answer that a person marks is collected whole, and neither read nor judged. The rules of a
/// scanner may be a lex file, which no view reads.
const OWN_READERS: [&str; 3] = ["marking/collected", "kinds/written", "kinds/scanning/rule_rows"];

/// A file outside the tests.
struct Source {
    /// From the crate's sources, without the extension.
    path: PathBuf,
    /// Its lines but for comments and its module of tests.
    code: String,
}

#[test]
fn a_module_imports_only_those_above_it_on_the_map() {
    for (opening, folder) in
        [("`grader/core` takes bytes", CORE), ("`grader` is the binary", BINARY)]
    {
        let map = fs::read_to_string(root().join("../ARCHITECTURE.md")).unwrap().replace('\r', "");
        let table = map.split(opening).nth(1).unwrap().split("\n\n").nth(1).unwrap();
        let layers: Vec<_> =
            table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
        for Source { path, code } in sources(folder) {
            if ["main", "lib"].iter().any(|name| path == Path::new(name)) {
                continue;
            }
            let own = layers.iter().position(|layer| path.starts_with(layer));
            let own = own.unwrap_or_else(|| panic!("{} is not on the map", path.display()));
            for name in imports(&code, "crate::") {
                assert!(!layers[own + 1..].contains(&name), "{} imports {name}", path.display());
            }
        }
    }
}

#[test]
fn no_files_of_one_folder_import_each_other_in_a_cycle() {
    for folder in [CORE, BINARY, ENGINE] {
        let mut graph = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
        for Source { path, code } in
            sources(folder).into_iter().filter(|it| !it.path.ends_with("mod"))
        {
            let siblings = imports(&code, "super::").map(|name| path.with_file_name(name));
            graph.insert(path.clone(), siblings.collect());
        }
        // What imports nothing that is left can go. Whatever stays lies on a cycle, or leads to one.
        while let Some((leaf, _)) =
            graph.iter().find(|(_, all)| !all.iter().any(|it| graph.contains_key(it)))
        {
            graph.remove(&leaf.clone());
        }
        assert!(graph.is_empty(), "{:?}", graph.keys());
    }
}

#[test]
fn the_core_and_the_engine_reach_no_files_threads_or_clock() {
    let banned =
        ["std::fs", "std::thread", "std::time", "std::env", "std::net", "std::process", "println!"];
    check_absent(CORE, &[""], &banned);
    check_absent(ENGINE, &[""], &banned);
}

#[test]
fn kinds_and_shapes_see_no_layout_and_keep_no_words() {
    let banned = ["Body::", "block.rows", "source.text", "Words::new"];
    check_absent(CORE, &["kinds", "marking"], &banned);
    check_absent(CORE, &["document", "notation", "layout", "grading"], &["Words::new"]);
}

#[test]
fn only_the_adapter_turns_faults_into_marks() {
    check_absent(
        CORE,
        &["kinds", "layout", "notation"],
        &["Marked {", "Marked::", "Mistake", "impl Marks"],
    );
}

#[track_caller]
fn check_absent(folder: &str, modules: &[&str], banned: &[&str]) {
    let mut sources = sources(folder);
    sources.retain(|source| modules.iter().any(|module| source.path.starts_with(module)));
    sources.retain(|source| !OWN_READERS.iter().any(|path| source.path == Path::new(path)));
    assert!(!sources.is_empty());
    for Source { path, code } in sources {
        let found = banned.iter().find(|&&text| code.contains(text));
        assert!(found.is_none(), "{} holds {found:?}", path.display());
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn sources(folder: &str) -> Vec<Source> {
    let folder = root().join(folder);
    let files = walkdir::WalkDir::new(&folder).into_iter().map(|entry| entry.unwrap().into_path());
    let source = |file: PathBuf| {
        let path = file.strip_prefix(&folder).unwrap().with_extension("");
        if file.extension()? != "rs" || path.iter().any(|part| part == "tests") {
            return None;
        }
        let text = fs::read_to_string(&file).unwrap().replace('\r', "");
        let lines = text.split("#[cfg(test)]\nmod tests {").next()?.lines();
        let lines: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
        Some(Source { path, code: lines.join("\n") })
    };
    files.filter_map(source).collect()
}

/// The first name of each path that starts with `prefix`, also inside braces.
fn imports<'c>(code: &'c str, prefix: &'c str) -> impl Iterator<Item = &'c str> {
    let paths = code.split(prefix).skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap_or_default().split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| {
        path.trim_start().split(|next: char| !next.is_alphanumeric() && next != '_').next()
    })
}
