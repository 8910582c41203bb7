//! Imports run one way, in the order that the map of the code gives.

use std::fs;
use std::path::Path;

#[test]
fn a_module_imports_only_those_above_it_on_the_map() {
    check_order("`grader/core` takes bytes", "core/src");
    check_order("`grader` is the binary", "src");
}

/// `opening` starts the paragraph above the crate's table.
fn check_order(opening: &str, source: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let map = fs::read_to_string(root.join("../ARCHITECTURE.md")).unwrap();
    let table = map.replace('\r', "");
    let table = table.split(opening).nth(1).unwrap().split("\n\n").nth(1).unwrap();
    let layers: Vec<_> =
        table.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();

    let source = root.join(source);
    for file in walkdir::WalkDir::new(&source).into_iter().map(Result::unwrap) {
        let path = file.path().strip_prefix(&source).unwrap().with_extension("");
        let is_test = path.iter().any(|part| part == "tests");
        if !file.file_type().is_file()
            || is_test
            || ["main", "lib"].iter().any(|root| path == Path::new(root))
        {
            continue;
        }
        let own = layers.iter().position(|layer| path.starts_with(layer));
        let own = own.unwrap_or_else(|| panic!("{} is not on the map", path.display()));
        let text = fs::read_to_string(file.path()).unwrap().replace('\r', "");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for import in line.split("crate::").skip(1) {
                let names =
                    import.strip_prefix('{').map_or(vec![import], |all| all.split(", ").collect());
                let is_below =
                    |name: &&str| layers[own + 1..].iter().any(|layer| name.starts_with(layer));
                assert!(!names.iter().any(is_below), "{}: {line}", path.display());
            }
        }
    }
}
