#!/usr/bin/env python3
"""Fills corpus/TARGET with the project's own examples: files, blocks of the manual, and strings of tests.

Usage: seed.py FL, where FL is the `fl` command, which turns the machines into JFLAP files.
"""

import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path

FUZZ = Path(__file__).resolve().parent
ROOT = FUZZ.parent
CORE, CLI, SOURCE = "tests/core/tests/", "fl-cli/tests/cli/", "fl-core/src/"

# For each target: the extensions of its files, and the Rust files whose strings are its seeds.
TARGETS = {
    "fl": ("fl", ["tests/tests/it/*.rs", "tests/lexing/tests/*.rs", CORE + "operators.rs", CORE + "planner.rs"]),
    "cfg": ("cfg txt", [CORE + "textbook.rs", CLI + "textbook.rs", SOURCE + "read/cfg/*.rs"]),
    "expression": ("", [CORE + "automata.rs", CORE + "regular_questions.rs", SOURCE + "theory/expression/*.rs"]),
    "machine": ("fa pda tm mealy moore", [CORE + f"{it}.rs" for it in ("automata", "pushdown", "turing", "transducers", "post")]),
    "jflap": ("jff", [CORE + "jflap.rs", SOURCE + "import/jflap/*.rs"]),
    "yacc": ("y", [CLI + "yacc.rs", SOURCE + "import/yacc/syntax.rs"]),
    "antlr": ("g4", [CORE + "antlr.rs", CLI + "antlr.rs"]),
    "ebnf": ("abnf ebnf", [CORE + "ebnf.rs", CLI + "abnf.rs"]),
    "json": ("json", ["examples/json/tests/*.rs", "tests/tests/it/parsing.rs"]),
    "lua": ("lua", ["examples/lua/tests/it/*.rs"]),
}

LITERAL = re.compile(r'''//[^\n]*|'\\?"'|\bb?r(#*)"(.*?)"\1|"((?:[^"\\]|\\.)*)"''', re.S)
ESCAPE = re.compile(r"\\(\n\s*|u\{\w+\}|x\w\w|.)")


def unescape(match):
    escape = match[1]
    if escape[0] in "ux":
        return chr(int(escape[1:].strip("{}"), 16))
    return {"\n": "", "n": "\n", "r": "\r", "t": "\t", "0": "\0"}.get(escape[0], escape)


def strings(path):
    for match in LITERAL.finditer(path.read_text()):
        yield match[2] or ESCAPE.sub(unescape, match[3] or "")


def examples(extension):
    for folder in ("examples", "tests", "fl-cli/tests", "benches/grammars"):
        yield from (path.read_text(errors="replace") for path in (ROOT / folder).rglob("*." + extension))
    for page in (ROOT / "docs").glob("*.md"):
        for info, text in re.findall(r"^```(\S[^\n]*)\n(.*?)^```", page.read_text(), re.S | re.M):
            if info.split()[0] == extension or info.endswith("." + extension):
                yield text


def cases(file, field):
    return [case[field] for case in json.loads((ROOT / "tests/data" / file).read_text())]


def as_jflap(extension, text):
    command = [sys.argv[1], "convert", "-", "--from", extension, "--to", "jff"]
    return subprocess.run(command, input=text, capture_output=True, text=True).stdout


if len(sys.argv) != 2:
    sys.exit(__doc__)

MORE = {
    "jflap": [as_jflap(it, text) for it in "fa pda tm mealy moore cfg".split() for text in examples(it)]
    + [as_jflap("book", "(a+b)*abb")],
    "cfg": cases("grammars.json", "grammar"),
    "expression": cases("expressions.json", "expression"),
    "fl": [text + "\0a (1, b)\n" for text in examples("fl")],
    "json": ["[" * 200 + "]" * 200, "[{\"\":" * 40 + "[" * 120],
    "lua": ["x=" + "(" * 198 + "1" + ")" * 198, "x=" + "-~" * 99 + "1", "x=" + "{" * 198],
}

for target, (extensions, patterns) in TARGETS.items():
    seeds = set(MORE.get(target, []))
    seeds.update(text for extension in extensions.split() for text in examples(extension))
    seeds.update(text for pattern in patterns for path in ROOT.glob(pattern) for text in strings(path))
    if target == "antlr":
        seeds.update([f"grammar G; {text}" for text in seeds if ";" in text and "grammar " not in text])
    folder = FUZZ / "corpus" / target
    folder.mkdir(parents=True, exist_ok=True)
    for seed in seeds:
        data = seed.encode()[:8192]
        (folder / hashlib.sha1(data).hexdigest()).write_bytes(data)
    print(f"{target}: {len(seeds)} seeds")
