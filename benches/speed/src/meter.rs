//! CPU time and memory, as Linux counts them.

use std::process::Command;

/// A timing is taken this often, and the least is reported: interference only ever adds.
pub const REPEATS: usize = 5;

/// Something of this build, and the same of the baseline.
pub type Both<T> = [T; 2];

pub fn report(figure: &str, measured: String) {
    println!("| {figure} | {measured} | | |");
}

pub fn compare(figure: &str, [ours, baseline]: Both<f64>, unit: &str) {
    println!("| {figure} | {ours:.2}{unit} | {baseline:.2}{unit} | {:.2} |", ours / baseline);
}

/// The seconds that all threads of this process spend on some work.
pub fn cpu_seconds(work: impl FnOnce()) -> f64 {
    timed(libc::CLOCK_PROCESS_CPUTIME_ID, work)
}

/// The same for this thread alone, which is quicker to read.
pub fn thread_seconds(work: impl FnOnce()) -> f64 {
    timed(libc::CLOCK_THREAD_CPUTIME_ID, work)
}

fn timed(clock: libc::clockid_t, work: impl FnOnce()) -> f64 {
    let now = || {
        let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the pointer is to a live value.
        assert_eq!(unsafe { libc::clock_gettime(clock, &mut time) }, 0);
        time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
    };
    let start = now();
    work();
    now() - start
}

/// Times each subject in turn, so that all meet the same conditions.
pub fn least<T, const N: usize>(subjects: &mut [T; N], mut timing: impl FnMut(&mut T) -> f64) -> [f64; N] {
    let mut least = [f64::INFINITY; N];
    for _ in 0..REPEATS {
        subjects.iter_mut().zip(&mut least).for_each(|(subject, least)| *least = least.min(timing(subject)));
    }
    least
}

pub fn percentile(mut values: Vec<f64>, percent: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * percent / 100.0).round() as usize]
}

pub fn resident_megabytes() -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
    megabytes(line.trim_end_matches("kB").trim().parse().unwrap())
}

fn megabytes(kibibytes: f64) -> f64 {
    kibibytes * 1024.0 / 1e6
}

#[derive(Clone, Copy)]
pub struct Usage {
    /// In the program and in the system for it.
    pub cpu_seconds: f64,
    pub peak_megabytes: f64,
}

/// Runs a program to its end.
pub fn usage_of(command: &mut Command) -> Usage {
    let child = command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}")).id();
    // SAFETY: all zeros is a valid `rusage`, and both pointers are to live values.
    let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
    let waited = unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) };
    assert!(waited > 0 && status == 0, "{command:?} failed");
    let seconds = |time: libc::timeval| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64;
    Usage {
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_megabytes: megabytes(usage.ru_maxrss as f64),
    }
}
