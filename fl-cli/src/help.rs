//! The examples that end the help of each command and view. The tests run them all.

use std::fmt::Write as _;

use anstyle::Style;
use clap::Command;

const EXIT_STATUS: &str =
    "Exit status: 0 yes or done, 1 no, 2 bad usage or unreadable input, 3 undecided within a limit.";

/// The arguments of each example, and what it is for. It is shown under the command that it runs.
const EXAMPLES: &[(&str, &str)] = &[
    ("check json.fl", "Is the grammar accepted, and with what lookahead?"),
    ("check sum.cfg --class lalr1", "Ask for one class, and answer with the status"),
    ("check sum.cfg --encoding windows-1251", "Read a file that is in a code page"),
    ("show first json.fl", "The tokens that each rule can begin with"),
    ("show first json.fl -k 2 --steps", "Pairs of tokens, round by round"),
    ("show follow json.fl", "The tokens that can come after each rule"),
    ("show follow sum.cfg --format latex", "The same table for a paper"),
    ("show ll-table json.fl", "The LL(1) table"),
    ("show ll-table json.fl -k 2 --canonical", "With a row for each context of a rule"),
    ("show lr sum.cfg --method slr1", "The SLR(1) states and table"),
    ("show lr sum.y --conflicts", "Only the conflicts of a yacc grammar"),
    ("show precedence sum.cfg", "The matrix and its conflicts"),
    ("show precedence json.fl --width 60", "In bands of at most 60 characters"),
    ("show functions nested.cfg", "f and g for a grammar"),
    ("show functions --matrix table.txt", "For a table of relations"),
    ("show lexer json.fl", "The tokens and their automaton"),
    ("show graph ends.fa", "DOT for Graphviz"),
    ("show graph 're:(a|b)*abb' -o abb.svg", "A picture, with no Graphviz"),
    ("show railroad json.fl -o json.svg", "Every rule"),
    ("show railroad json.fl --rule Member", "One rule"),
    ("show monoid 're:(aa)*b'", "The monoid of an expression's language"),
    ("show pumping 're:a(bc)*d' --word abcbcd", "Split a word of a regular language"),
    ("show pumping nested.cfg --word aacbb", "Or of a context-free one"),
    ("report json.fl -o json.html", "One page that works offline"),
    ("lex json.fl --text '[1.5, true]'", "The tokens of a string"),
    ("lex json.fl data.json --skips", "Those of a file, with the skipped text"),
    ("parse json.fl --text '[1, 2]'", "Print the tree of an input"),
    ("parse json.fl data.json --quiet", "Only accept or reject a file"),
    ("parse nested.cfg --text acb --steps", "Show the derivation"),
    ("parse ends.fa --cases words.txt", "Test a list of inputs"),
    ("gen json.fl -o json.rs", "Write the parser"),
    ("sample json.fl -n 5", "The five shortest sentences"),
    ("sample json.fl --seed 7 --size 30", "Random ones of up to 30 tokens"),
    ("sample json.fl --cover", "Enough to use every rule"),
    ("convert sum.cfg --to cnf --steps", "Chomsky normal form, with the working"),
    ("convert 're:(a|b)*abb' --to min-dfa", "The minimal automaton of an expression"),
    ("convert sum.y --to fl -o sum.fl", "A starting point from a yacc grammar"),
    ("combine intersect nested.cfg 're:aa.*' --alphabet abc", "The sentences that begin with aa"),
    ("combine complement ends.fa -o others.fa", "The words that an automaton rejects"),
    ("compare ends.fa 're:[ab]*ab'", "Are the languages equal?"),
    ("compare 're:(ab)+' ends.fa --subset", "Is the first within the second?"),
    ("pcp a/baa ab/aa bba/bb", "Search for a shortest solution"),
    ("pcp a/ab ba/a --to ambiguity-grammar", "Reduce the instance to a question of ambiguity"),
    ("completions bash", "Save it as ~/.local/share/bash-completion/completions/fl"),
    ("completions zsh", "Save it as _fl in a folder of $fpath"),
    ("completions fish", "Save it as ~/.config/fish/completions/fl.fish"),
];

/// The examples of `fl --help`.
const OVERVIEW: &[(&str, &str)] = &[
    ("check json.fl", "Is the grammar accepted, and with what lookahead?"),
    ("parse json.fl --text '[1, 2]'", "Print the tree of an input"),
    ("show first json.fl -k 2", "Print the FIRST sets"),
    ("gen json.fl -o json.rs", "Write the parser"),
    ("help convert", "More about one command, with examples"),
];

/// `fl` with examples in its help, and in that of all below it.
pub(crate) fn with_examples(fl: Command) -> Command {
    fl.after_help(format!("{}\n{EXIT_STATUS}", section(OVERVIEW))).mut_subcommands(|it| below("", it))
}

/// The same for a command that comes after the words `before`. One with views shows an example of each.
fn below(before: &str, command: Command) -> Command {
    let words = format!("{before}{} ", command.get_name());
    let mut examples: Vec<_> = EXAMPLES.iter().copied().filter(|it| it.0.starts_with(&words)).collect();
    if command.has_subcommands() {
        examples.dedup_by_key(|it| it.0[words.len()..].split(' ').next());
    }
    command.after_help(section(&examples)).mut_subcommands(|it| below(&words, it))
}

fn section(examples: &[(&str, &str)]) -> String {
    let (heading, width) = (Style::new().bold().underline(), examples.iter().map(|it| it.0.len()).max());
    let mut text = format!("{heading}Examples:{heading:#}\n");
    for (arguments, purpose) in examples {
        let _ = writeln!(text, "  fl {arguments:0$}   {purpose}", width.unwrap_or(0));
    }
    text
}
