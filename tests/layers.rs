//! The rules of `docs/architecture.md`: imports run one way, folders have names of their own, and files are short.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module may import only those before it.
const LAYERS: &str = "cast error limits logarithm cost simd sort table note step domain options journal context integer decimal modular poly \
    poly/arithmetic approx isolation lattice text text/parser text/value polytope lifting interpolation division recover field proof \
    structure rational/univariate rational/engine rational/engine/hensel rational/engine/numeric rational/paper \
    rational/bivariate rational/multivariate rational/shape rational complex algebraic finite gcd quotients closed roots answer expression listed \
    certificate minpoly inexact/numerics inexact/splitting inexact/finish inexact steps plot api api/released";

/// The public names that the library's own code imports from its root, each with its home.
const HOMES: [(&str, &str); 12] = [
    ("error", "Error"),
    ("note", "Note NoteKind Wording"),
    ("step", "Step StepKind StepPart"),
    ("domain", "Domain"),
    ("options", "Cancel Method Options Progress"),
    ("decimal", "Decimal"),
    ("poly", "Polynomial Product"),
    ("text", "Format Reader Reading"),
    ("roots", "Root"),
    ("answer", "Answer Definition Fraction Gcd MinimalPolynomial PartialFraction PartialFractions Power"),
    ("plot", "Window"),
    (
        "api",
        "Input Job Task Expression Factorization AbsoluteFactorization ExpressionFactorization InexactFactorization",
    ),
];

fn below(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| [if path.is_dir() { below(&path) } else { Vec::new() }, vec![path]].concat()).collect()
}

/// The layer of the module or item at `path`, if it has one.
fn layer(path: &[&str]) -> Option<usize> {
    let home = HOMES.iter().find(|(_, names)| names.split(' ').any(|name| path.first() == Some(&name)));
    let path = home.map_or(path, |home| std::slice::from_ref(&home.0));
    (1..=path.len())
        .rev()
        .find_map(|length| LAYERS.split_whitespace().position(|name| name == path[..length].join("/")))
}

/// The paths in `code` that start at `crate`, `super` or `self`, seen from `module`.
fn imports<'a>(code: &'a str, module: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut found = Vec::new();
    for (start, _) in ["crate::", "super::", "self::"].into_iter().flat_map(|root| code.match_indices(root)) {
        let rest = &code[start..];
        let (stem, rest) = rest.split_at(rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap());
        let leaves = rest.strip_prefix('{').map_or("", |list| list.split('}').next().unwrap());
        for leaf in leaves.split(',') {
            let mut path = module.to_vec();
            for part in stem.split("::").chain(leaf.trim().split("::")).filter(|part| !part.is_empty()) {
                match part {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    "self" => {}
                    _ => path.push(part),
                }
            }
            found.push(path);
        }
    }
    found
}

/// A file of the library: its module's path, and its code without comments and tests.
struct Source {
    path: PathBuf,
    module: Vec<String>,
    code: String,
}

fn sources() -> Vec<Source> {
    let mut sources = Vec::new();
    for path in below(Path::new("src")).into_iter().filter(|path| path.is_file() && !path.starts_with("src/bin")) {
        let name = path.with_extension("");
        let parts = name.iter().skip(1).map(|part| part.to_str().unwrap().to_owned());
        let module: Vec<String> = parts.filter(|part| part != "mod").collect();
        if module.iter().any(|part| ["lib", "tests", "calibration"].contains(&part.as_str())) {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
        let code = lines.flat_map(|line| [line.split("//").next().unwrap(), "\n"]).collect();
        sources.push(Source { path, module, code });
    }
    sources
}

#[test]
fn a_module_imports_only_those_below_it() {
    for Source { path, module, code } in sources() {
        let name = path.with_extension("");
        let module: Vec<&str> = module.iter().map(String::as_str).collect();
        // A file beside a folder of its name belongs to the layer around them.
        let place = if name.is_dir() { &module[..module.len() - 1] } else { &module };
        let own = layer(place).unwrap_or_else(|| panic!("{path:?} has no layer"));
        // A module may use its own parts, whatever their layers.
        for import in imports(&code.replace("self::", ""), &module) {
            let is_beside =
                Path::new("src").join(import[..import.len().min(2)].join("/")).with_extension("rs").is_file();
            let other = layer(if is_beside { &import[..1] } else { &import });
            assert!(other <= Some(own), "{path:?} imports {}", import.join("::"));
        }
    }
}

/// The folders in which no file imports, directly or through others, one that imports it.
const WITHOUT_CIRCLES: [&str; 4] = ["text", "isolation", "answer", "api"];

#[test]
fn files_do_not_import_one_another_in_a_circle() {
    let mut sources = sources();
    sources.retain(|source| WITHOUT_CIRCLES.contains(&source.module[0].as_str()));
    let file_of = |import: &[&str]| {
        let holds = |&index: &usize| import.iter().take(sources[index].module.len()).eq(&sources[index].module);
        (0..sources.len()).filter(holds).max_by_key(|&index| sources[index].module.len())
    };
    let mut left = BTreeMap::<usize, Vec<usize>>::new();
    for (index, source) in sources.iter().enumerate() {
        let module: Vec<&str> = source.module.iter().map(String::as_str).collect();
        // A restriction of visibility names a module, and imports nothing.
        let code = source.code.replace("(in crate::", "(in ");
        let files = imports(&code, &module).into_iter().filter_map(|import| file_of(&import));
        left.insert(index, files.filter(|&other| other != index).collect());
    }
    // Files that import none of those left are taken away, until only the circles and their users remain.
    while let Some(&free) = left.keys().find(|index| left[index].iter().all(|other| !left.contains_key(other))) {
        left.remove(&free);
    }
    assert!(left.is_empty(), "{:?}", left.keys().map(|&index| &sources[index].path).collect::<Vec<_>>());
}

#[test]
fn no_two_folders_share_a_name_and_no_file_is_long() {
    let mut names = BTreeSet::new();
    for path in below(Path::new("src")) {
        match fs::read_to_string(&path) {
            Ok(text) => assert!(text.lines().count() <= 450, "{path:?}"),
            Err(_) => assert!(names.insert(path.file_name().unwrap().to_owned()), "{path:?}"),
        }
    }
}
