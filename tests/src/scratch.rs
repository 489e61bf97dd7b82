//! A user's crate outside the checkout, for the tests that must run Cargo.
//!
//! All such crates share one target directory, so fl is compiled for them once. They take turns,
//! and use no network: the versions in the workspace's lock file are on the machine already.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::markdown::root;

static TURN: Mutex<()> = Mutex::new(());

/// A Cargo workspace in a temporary directory.
pub struct Scratch {
    directory: tempfile::TempDir,
    target: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

/// What a command did.
pub struct Ran {
    /// Whether its status was 0.
    pub success: bool,
    /// Its standard output, then its standard error.
    pub output: String,
}

impl Ran {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let done = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let output = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
        Self { success: done.status.success(), output }
    }

    /// The output of a command that must succeed.
    #[track_caller]
    pub fn passed(self) -> String {
        assert!(self.success, "{}", self.output);
        self.output
    }

    /// The output of a command that must fail.
    #[track_caller]
    pub fn failed(self) -> String {
        assert!(!self.success, "{}", self.output);
        self.output
    }
}

impl Scratch {
    /// A workspace with no crates. `temporary` is the test binary's `CARGO_TARGET_TMPDIR`.
    pub fn new(temporary: &str) -> Self {
        let scratch = Self {
            directory: tempfile::tempdir().unwrap(),
            target: Path::new(temporary).join("scratch"),
            _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner),
        };
        let manifest =
            "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n\n[profile.dev]\ndebug = false\n";
        scratch.write("", "Cargo.toml", manifest);
        fs::copy(root().join("Cargo.lock"), scratch.directory.path().join("Cargo.lock")).unwrap();
        scratch
    }

    /// Adds a crate that can use fl in every way. It has no source files yet.
    pub fn add_crate(&self, name: &str, edition: &str) {
        let dependency = |name: &str| format!("{name} = {{ path = {:?} }}\n", root().join(name));
        let [runtime, derive, generator] = ["fl-runtime", "fl-derive", "fl-gen"].map(dependency);
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"{edition}\"\n\n\
             [dependencies]\n{runtime}{derive}{generator}\n[build-dependencies]\n{generator}"
        );
        self.write(name, "Cargo.toml", &manifest);
    }

    /// The directory of a crate, or for an empty name that of the workspace.
    pub fn path(&self, name: &str) -> PathBuf {
        let root = self.directory.path();
        if name.is_empty() { root.to_owned() } else { root.join("crates").join(name) }
    }

    /// Writes a file of a crate.
    pub fn write(&self, name: &str, file: &str, text: &str) {
        let path = self.path(name).join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// Runs Cargo in the workspace, with arguments that are parted by spaces.
    pub fn cargo(&self, arguments: &str) -> Ran {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(self.path("")).args(arguments.split(' '));
        cargo.env("CARGO_TARGET_DIR", &self.target).env("CARGO_NET_OFFLINE", "true");
        Ran::of(cargo.env("CARGO_TERM_COLOR", "never").env_remove("CARGO_TERM_QUIET"))
    }

    /// A command for the program `binary` that Cargo has built, to be run in the crate `name`.
    pub fn program(&self, name: &str, binary: &str) -> Command {
        let mut command = Command::new(self.target.join("debug").join(binary));
        command.current_dir(self.path(name));
        command
    }
}
