//! What the benchmarks share: medians, Markdown tables, and a place for their peers.

use std::path::PathBuf;
use std::{env, fs, io};

pub fn median(samples: Vec<f64>) -> f64 {
    quantile(samples, 0.5)
}

/// The sample that has this share of them below it.
pub fn quantile(mut samples: Vec<f64>, share: f64) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[(samples.len() as f64 * share) as usize]
}

pub fn machine() {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let processor = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processor
        .lines()
        .find(|line| line.starts_with("model name"));
    let model = model
        .and_then(|line| line.split_once(": "))
        .map_or("unknown", |(_, model)| model);
    let load = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let load = load.split_whitespace().next().unwrap_or("unknown");
    println!("\nProcessor: {model}, {cores} cores. Load average: {load}.");
}

pub fn header(title: &str, columns: impl ExactSizeIterator<Item = String>) {
    let rule = "--:|".repeat(columns.len());
    println!();
    row(title, columns.map(Some));
    println!("|---|{rule}");
}

pub fn row(label: &str, cells: impl Iterator<Item = Option<String>>) {
    let cells: Vec<_> = cells.map(Option::unwrap_or_default).collect();
    println!("| {label} | {} |", cells.join(" | "));
}

/// `figure` with at least two significant digits, as far as three decimals allow.
pub fn rounded(figure: f64) -> String {
    let decimals = (1.0 - figure.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{figure:.decimals$}")
}

/// Where a peer is installed.
pub fn cache_folder(name: &str) -> io::Result<PathBuf> {
    let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let cache = cache.or_else(|| Some(env::home_dir()?.join(".cache")));
    let cache = cache.ok_or_else(|| io::Error::other("set XDG_CACHE_HOME to a folder"))?;
    Ok(cache.join("aplan-benchmark").join(name))
}
