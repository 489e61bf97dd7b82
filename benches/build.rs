//! Generates the parsers of fl and of the peers that are switched on.

fn main() {
    for name in ["expr", "expr_precedence", "json", "json_tokens", "c_tokens"] {
        fl_gen::build(format!("grammars/{name}.fl"));
    }
    fl_gen::Builder::new("grammars/json.fl").lossless(true).out_file("json_lossless.rs").build();
    #[cfg(feature = "lalrpop")]
    build_lalrpop();
    #[cfg(feature = "lelwel")]
    lelwel::build("src/json/lelwel/json.llw");
    #[cfg(feature = "parol")]
    build_parol();
}

#[cfg(any(feature = "lalrpop", feature = "parol"))]
fn out_dir() -> std::path::PathBuf {
    std::env::var_os("OUT_DIR").unwrap().into()
}

/// Every LALRPOP grammar is generated twice: table-driven and recursive ascent.
#[cfg(feature = "lalrpop")]
fn build_lalrpop() {
    for name in ["json", "expr"] {
        let path = format!("grammars/{name}.lalrpop");
        println!("cargo:rerun-if-changed={path}");
        let table = std::fs::read_to_string(&path).unwrap();
        let ascent = table.replace("#[table_driven]", "#[recursive_ascent]");
        for (kind, text) in [("table", table), ("ascent", ascent)] {
            let file = out_dir().join(format!("{name}_{kind}.lalrpop"));
            std::fs::write(&file, text).unwrap();
            lalrpop::Configuration::new().set_out_dir(out_dir()).force_build(true).process_file(&file).unwrap();
        }
    }
}

#[cfg(feature = "parol")]
fn build_parol() {
    parol::build::Builder::with_cargo_script_output()
        .grammar_file("grammars/json.par")
        .parser_output_file("parol_parser.rs")
        .actions_output_file("parol_trait.rs")
        .user_type_name("Json")
        .user_trait_module_name("parol_json")
        .trim_parse_tree()
        .minimize_boxed_types()
        .generate_parser()
        .unwrap();
    // parol writes inner attributes, which `include!` does not allow.
    let file = out_dir().join("parol_trait.rs");
    std::fs::write(&file, std::fs::read_to_string(&file).unwrap().replace("#![allow", "#[allow")).unwrap();
}
