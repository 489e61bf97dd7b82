//! A spinner on a terminal's standard error, for any command that works for over a second.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);
/// The ticks of work before the spinner shows.
const QUIET_TICKS: usize = 10;

/// Whether the command waits for standard input, which someone may be typing.
static IS_WAITING: AtomicBool = AtomicBool::new(false);

/// Does `work`, which must print nothing, and clears the spinner afterwards.
pub(crate) fn with_spinner<T>(work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // Without a thread there is no spinner, and the work is done all the same.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let (mut spinner, mut ticks) = (None, 0);
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                ticks = if IS_WAITING.load(Ordering::Relaxed) { 0 } else { ticks + 1 };
                if ticks >= QUIET_TICKS {
                    spinner.get_or_insert_with(new_spinner).tick();
                } else if let Some(spinner) = spinner.take() {
                    spinner.finish_and_clear();
                }
            }
            spinner.inspect(ProgressBar::finish_and_clear);
        });
        let _running = running;
        work()
    })
}

/// Does `read` with no spinner.
pub(crate) fn while_waiting<T>(read: impl FnOnce() -> T) -> T {
    IS_WAITING.store(true, Ordering::Relaxed);
    let result = read();
    IS_WAITING.store(false, Ordering::Relaxed);
    result
}

fn new_spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} working, {elapsed}").expect("the template is valid");
    ProgressBar::new_spinner().with_style(style).with_elapsed(TICK * QUIET_TICKS as u32)
}
