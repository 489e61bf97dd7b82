//! Measurements as Markdown tables of medians, with fl's ratio to each peer.
use std::fmt::Write as _;

/// The speeds of one case, in MB/s, one for each round.
pub struct Measurement {
    pub workload: &'static str,
    pub input: String,
    pub peer: String,
    pub speeds: Vec<f64>,
}

pub fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    (sorted[(sorted.len() - 1) / 2] + sorted[sorted.len() / 2]) / 2.0
}

/// One table for each workload.
pub fn tables(all: &[Measurement]) -> String {
    let workloads = distinct(all.iter().map(|m| m.workload));
    let tables = workloads.iter().map(|&name| table(name, &all.iter().filter(|m| m.workload == name).collect::<Vec<_>>()));
    tables.collect::<Vec<_>>().join("\n")
}

fn table(workload: &str, measurements: &[&Measurement]) -> String {
    let inputs = distinct(measurements.iter().map(|m| m.input.as_str()));
    // On each input, the best median of the peers that are chosen.
    let speeds = |is_chosen: &dyn Fn(&str) -> bool| -> Vec<Option<f64>> {
        let on = |input| measurements.iter().filter(move |m| m.input == input && is_chosen(&m.peer));
        inputs.iter().map(|&input| on(input).map(|m| median(&m.speeds)).reduce(f64::max)).collect()
    };
    let peers = distinct(measurements.iter().map(|m| m.peer.as_str()));
    let mut rows: Vec<_> = peers.iter().map(|&peer| (peer, speeds(&|other| other == peer))).collect();
    if workload.starts_with("lex") && peers.iter().any(|peer| peer.starts_with("logos")) {
        rows.push(("best logos", speeds(&|peer| peer.starts_with("logos"))));
    }

    let ours = speeds(&|peer| peer == "fl");
    let mut out = format!("| {workload}: MB/s (fl's ratio) | {} | geometric mean |\n", inputs.join(" | "));
    let _ = writeln!(out, "|{}", " --- |".repeat(inputs.len() + 2));
    for (peer, speeds) in rows {
        let _ = write!(out, "| {peer} |");
        let mut logarithms = Vec::new();
        for (speed, ours) in speeds.iter().zip(&ours) {
            let _ = match (speed, ours) {
                (Some(speed), Some(ours)) if peer != "fl" => {
                    logarithms.push((ours / speed).ln());
                    write!(out, " {speed:.0} ({:.2}) |", ours / speed)
                }
                (Some(speed), _) => write!(out, " {speed:.0} |"),
                (None, _) => write!(out, " |"),
            };
        }
        let _ = match logarithms.len() {
            0 => writeln!(out, " |"),
            count => writeln!(out, " {:.2} |", (logarithms.iter().sum::<f64>() / count as f64).exp()),
        };
    }
    out
}

/// The items without repeats, in order of first appearance.
fn distinct<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
