//! Time and memory, each measured in a fresh process.
use std::process::Command;

/// The most memory that this process has held, where the system tells.
pub fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim().strip_suffix(" kB")?;
    Some(kilobytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// Lowers the peak to what the process holds now, where the system allows.
pub fn reset_peak() {
    let _ = std::fs::write("/proc/self/clear_refs", "5");
}

/// Runs this program again, and reads the milliseconds and megabytes that it prints.
pub fn in_child(arguments: &[impl AsRef<std::ffi::OsStr>]) -> Result<(f64, f64), String> {
    let output = std::env::current_exe().and_then(|exe| Command::new(exe).args(arguments).output());
    let output = output.map_err(|e| e.to_string())?;
    let figures: Vec<f64> = String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect();
    match figures[..] {
        [milliseconds, megabytes] => Ok((milliseconds, megabytes)),
        _ => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}
