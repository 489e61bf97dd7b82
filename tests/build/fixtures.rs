//! Makes a module of each file in `grammars/`, the way a user's build script would.

use std::fs;
use std::path::Path;

pub(crate) fn write(out: &Path) {
    println!("cargo::rerun-if-changed=grammars");
    let mut paths: Vec<_> = fs::read_dir("grammars").unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let mut modules = String::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "fl")) {
        fl_gen::Builder::new(path).out_dir(out.join("grammars")).deny_warnings(true).build();
        let name = path.file_stem().unwrap().display();
        let file = format!("concat!(env!(\"OUT_DIR\"), \"/grammars/{name}.rs\")");
        modules += &format!("/// `grammars/{name}.fl`\npub mod {name} {{ include!({file}); }}\n");
    }
    fs::write(out.join("grammars.rs"), modules).unwrap();
}
