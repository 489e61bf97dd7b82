//! `fl show functions` beside Bison's LALR(1), as whole processes on grammars of 2,000 symbols.
use std::fmt::Write as _;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::report::median;

const SYMBOLS: usize = 2000;

/// Rules as words. Names that begin with `N` are nonterminals.
type Rules = Vec<(String, String)>;

/// Kinds of statement with their own keywords and lists, over stratified operators on `levels` levels.
/// It is of simple precedence and LALR(1). The more levels, the denser both tools' tables are.
fn language(levels: usize) -> Rules {
    let mut rules = Rules::new();
    let mut rule = |lhs: &str, rhs: String| rules.push((lhs.into(), rhs));
    rule("Nprogram", "Nstatement".into());
    rule("Nprogram", "Nprogram semi Nstatement".into());
    for kind in 0..(SYMBOLS - 3 * levels - 7).div_ceil(4) {
        rule("Nstatement", format!("Nkind{kind}"));
        rule(&format!("Nkind{kind}"), format!("begin{kind} Ne0 Ntail{kind}"));
        rule(&format!("Ntail{kind}"), format!("end{kind}"));
    }
    for level in 0..levels {
        rule(&format!("Ne{level}"), format!("Nl{level}"));
        rule(&format!("Nl{level}"), format!("Nl{level} op{level} Ne{}", level + 1));
        rule(&format!("Nl{level}"), format!("Ne{}", level + 1));
    }
    rule(&format!("Ne{levels}"), "open Ne0 close".into());
    rule(&format!("Ne{levels}"), "name".into());
    rules
}

fn cfg_text(rules: &Rules) -> String {
    rules.iter().map(|(lhs, rhs)| format!("{lhs} -> {rhs}\n")).collect()
}

fn yacc_text(rules: &Rules) -> String {
    let words = rules.iter().flat_map(|(_, rhs)| rhs.split(' '));
    let tokens: std::collections::BTreeSet<_> = words.filter(|word| !word.starts_with('N')).collect();
    let tokens: String = tokens.iter().map(|token| format!("%token {token}\n")).collect();
    rules.iter().fold(tokens + "%expect 0\n%%\n", |text, (lhs, rhs)| text + &format!("{lhs}: {rhs};\n"))
}

fn milliseconds(command: &mut Command) -> Result<f64, String> {
    let start = Instant::now();
    let status = command.stdout(Stdio::null()).status().map_err(|e| format!("{command:?}: {e}"))?;
    if status.success() { Ok(start.elapsed().as_secs_f64() * 1e3) } else { Err(format!("{command:?}: {status}")) }
}

/// A Markdown table of medians for the program `fl`, or a line that says Bison is missing.
pub fn table(fl: &Path, rounds: usize) -> Result<String, String> {
    if Command::new("bison").arg("--version").output().is_err() {
        return Ok("skipped: `bison` is not installed\n".into());
    }
    let folder = std::env::temp_dir().join(format!("fl-precedence-{}", std::process::id()));
    std::fs::create_dir(&folder).map_err(|e| format!("{}: {e}", folder.display()))?;
    let table = measure(fl, rounds, &folder);
    let _ = std::fs::remove_dir_all(&folder);
    table
}

fn measure(fl: &Path, rounds: usize, folder: &Path) -> Result<String, String> {
    let mut out = String::from("| Operator levels | fl, ms | bison, ms (fl's ratio) | bison -fsyntax-only, ms (fl's ratio) |\n");
    out += "| --- | --- | --- | --- |\n";
    let [cfg, yacc, c] = ["g.cfg", "g.y", "g.c"].map(|name| folder.join(name));
    for levels in [15, 100, 600] {
        let rules = language(levels);
        std::fs::write(&cfg, cfg_text(&rules)).and(std::fs::write(&yacc, yacc_text(&rules))).map_err(|e| e.to_string())?;
        let mut times = [(); 3].map(|()| Vec::new());
        for _ in 0..rounds {
            times[0].push(milliseconds(Command::new(fl).args(["show", "functions"]).arg(&cfg))?);
            times[1].push(milliseconds(Command::new("bison").arg("-o").args([&c, &yacc]))?);
            times[2].push(milliseconds(Command::new("bison").arg("-fsyntax-only").arg(&yacc))?);
        }
        let [ours, whole, tables] = times.map(|times| median(&times));
        let _ = writeln!(out, "| {levels} | {ours:.0} | {whole:.0} ({:.1}) | {tables:.0} ({:.1}) |", whole / ours, tables / ours);
    }
    Ok(out)
}
