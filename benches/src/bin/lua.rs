//! Lua to a typed tree, beside `full_moon` and `luac5.4 -p`.
//!
//! The files of each folder that every peer accepts are joined into one chunk, a function for each, so
//! that `luac` starts only once. Its time for an empty file is taken off. Times are by the clock on the
//! wall, and include dropping the tree.
use std::hint::black_box;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use fl_benches::report::{self, Measurement};

const ROUNDS: usize = 31;
const ONCE: &str = "--once";
const LUAC: &str = "luac5.4";

/// A chunk, in memory and on disk.
struct Chunk<'a> {
    text: &'a str,
    file: &'a Path,
}

/// A name, and a parser that says whether it accepts a chunk.
type Peer = (&'static str, fn(&Chunk) -> bool);

const PEERS: &[Peer] = &[
    ("fl", |chunk| black_box(lua_parser::parse(chunk.text.as_bytes())).is_ok()),
    ("fl (lossless)", |chunk| black_box(lua_parser::parse_lossless(chunk.text.as_bytes())).errors.is_empty()),
    #[cfg(feature = "full_moon")]
    ("full_moon", |chunk| black_box(full_moon::parse_fallible(chunk.text, full_moon::LuaVersion::lua54())).errors().is_empty()),
    (LUAC, |chunk| {
        let status = Command::new(LUAC).arg("-p").arg(chunk.file).stderr(Stdio::null()).status();
        status.is_ok_and(|status| status.success())
    }),
];

fn sources(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() {
            sources(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            found.push(path);
        }
    }
    Ok(())
}

fn join(folder: &Path, peers: &[Peer], file: &Path) -> io::Result<String> {
    let (mut paths, mut joined) = (Vec::new(), String::new());
    sources(folder, &mut paths)?;
    paths.sort();
    for path in paths {
        let Ok(source) = String::from_utf8(std::fs::read(&path)?) else {
            eprintln!("left out {}: not UTF-8", path.display());
            continue;
        };
        let comment = if source.starts_with('#') { "--" } else { "" };
        let text = format!("_ = function(...)\n{comment}{source}\nend\n");
        std::fs::write(file, &text)?;
        match peers.iter().find(|(_, accepts)| !accepts(&Chunk { text: &text, file })) {
            Some((peer, _)) => eprintln!("left out {}: {peer} refuses it", path.display()),
            None => joined += &text,
        }
    }
    if joined.is_empty() { Err(io::Error::other("no Lua sources")) } else { Ok(joined) }
}

/// One run in a fresh process, so that no peer inherits another's heap.
fn seconds((peer, _): Peer, text: &str, file: &Path) -> io::Result<f64> {
    std::fs::write(file, text)?;
    let output = Command::new(std::env::current_exe()?).args([ONCE, peer]).arg(file).output()?;
    String::from_utf8_lossy(&output.stdout).parse().map_err(|_| io::Error::other(format!("{peer} refuses the joined sources")))
}

/// The seconds that a peer takes to accept a file.
fn once(peer: &Path, file: &Path) -> Option<f64> {
    let (accepts, text) = (PEERS.iter().find(|it| peer == Path::new(it.0))?.1, std::fs::read_to_string(file).ok()?);
    let start = Instant::now();
    accepts(&Chunk { text: &text, file }).then(|| start.elapsed().as_secs_f64())
}

fn measure(folder: &Path, peers: &[Peer], file: &Path) -> io::Result<Vec<Measurement>> {
    let text = join(folder, peers, file)?;
    let mut times = vec![(Vec::new(), Vec::new()); peers.len()];
    for _ in 0..ROUNDS {
        for (&peer, (empty, whole)) in peers.iter().zip(&mut times) {
            empty.push(seconds(peer, "", file)?);
            whole.push(seconds(peer, &text, file)?);
        }
    }
    let input = format!("{} ({} kB)", folder.file_name().unwrap_or_default().display(), text.len() / 1000);
    let measurements = peers.iter().zip(times).map(|(&(peer, _), (empty, whole))| {
        let speed = text.len() as f64 / 1e6 / (report::median(&whole) - report::median(&empty));
        Measurement { workload: "lua", input: input.clone(), peer: peer.into(), speeds: vec![speed] }
    });
    Ok(measurements.collect())
}

fn bench(folders: &[PathBuf], file: &Path) -> Result<String, String> {
    if folders.is_empty() {
        return Err("usage: lua FOLDER...".into());
    }
    let mut peers = PEERS.to_vec();
    if Command::new(LUAC).arg("-v").output().is_err() {
        eprintln!("skipped: `{LUAC}` is not installed");
        peers.retain(|&(peer, _)| peer != LUAC);
    }
    let mut all = Vec::new();
    for folder in folders {
        all.extend(measure(folder, &peers, file).map_err(|e| format!("{}: {e}", folder.display()))?);
    }
    Ok(report::tables(&all))
}

fn main() -> ExitCode {
    let folders: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if let [flag, peer, file] = &folders[..]
        && flag == Path::new(ONCE)
    {
        return once(peer, file).inspect(|seconds| print!("{seconds}")).map_or(ExitCode::FAILURE, |_| ExitCode::SUCCESS);
    }
    let file = std::env::temp_dir().join(format!("fl-bench-{}.lua", std::process::id()));
    let table = bench(&folders, &file);
    let _ = std::fs::remove_file(file);
    table
        .map(|table| print!("{table}"))
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
