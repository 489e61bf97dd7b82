//! The time and memory of a child process, as Unix accounts for them.
use std::process::Command;
use std::time::Instant;

use crate::Result;

/// What a process used, together with the children that it waited for.
#[derive(Clone, Copy)]
pub struct Usage {
    /// In seconds.
    pub elapsed: f64,
    /// User and system time, in seconds.
    pub cpu: f64,
    /// The peak of the largest process.
    pub megabytes: f64,
}

impl Usage {
    /// Runs a command that must succeed.
    pub fn of(command: &mut Command) -> Result<Self> {
        let start = Instant::now();
        let id = command.spawn()?.id().try_into()?;
        let mut status = 0;
        // SAFETY: `rusage` is plain integers, and both pointers are to locals that outlive the call.
        let (waited, usage) = unsafe {
            let mut usage = std::mem::zeroed();
            (libc::wait4(id, &mut status, 0, &mut usage), usage)
        };
        if waited != id || status != 0 {
            return Err(format!("{command:?} failed").into());
        }
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
        Ok(Self {
            elapsed: start.elapsed().as_secs_f64(),
            cpu: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            megabytes: usage.ru_maxrss as f64 * unit / 1e6,
        })
    }

    /// For each case the middle value of each figure, over rounds that interleave the cases.
    pub fn medians<T>(rounds: usize, cases: &[T], measure: impl Fn(&T) -> Result<Self>) -> Result<Vec<Self>> {
        let rounds: Vec<Vec<Self>> = (0..rounds).map(|_| cases.iter().map(&measure).collect()).collect::<Result<_>>()?;
        let middle = |case: usize, figure: fn(Self) -> f64| {
            let mut values: Vec<f64> = rounds.iter().map(|round| figure(round[case])).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        let of_case = |case| Self {
            elapsed: middle(case, |it| it.elapsed),
            cpu: middle(case, |it| it.cpu),
            megabytes: middle(case, |it| it.megabytes),
        };
        Ok((0..cases.len()).map(of_case).collect())
    }
}
