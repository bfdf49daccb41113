//! Makes phrases on several cores, so that a project opens sooner. It only saves time: the compiler still
//! goes through the lines in order, and makes whatever it does not find here.

use std::num::NonZero;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread;

use super::model::Model;
use crate::phoneme::Utterance;
use crate::program::{Phrase, Takes};

/// The caller's included. More would take cores from the host's audio, for little gain.
const MOST_THREADS: usize = 4;
/// A thread is not worth starting for fewer.
const PHRASES_PER_THREAD: usize = 4;

/// The phrase of each utterance, or none for those that were reached after `room_ms` had been used up.
pub fn phrases(jobs: &[(&Model, &Utterance)], room_ms: f64) -> Vec<Option<Arc<Phrase>>> {
    let made: Vec<OnceLock<Arc<Phrase>>> = jobs.iter().map(|_| OnceLock::new()).collect();
    let (next, used_ms) = (AtomicUsize::new(0), AtomicU64::new(0));
    let work = || {
        loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(&(model, utterance)) = jobs.get(index) else { return };
            let timed = model.time(utterance.clone());
            let ms = timed.duration_ms().ceil();
            if used_ms.fetch_add(ms as u64, Relaxed) as f64 + ms > room_ms {
                return;
            }
            made[index].get_or_init(|| Arc::new(model.phrase(timed, Takes::All)));
        }
    };
    thread::scope(|scope| {
        // Where a thread cannot start, the others do its share.
        let start = |_| thread::Builder::new().name("locution-compiler".into()).spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..threads_for(jobs.len())).filter_map(start).collect();
        work();
        // The scope alone does not wait until a thread has left the library, which a host may then unload.
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    made.into_iter().map(OnceLock::into_inner).collect()
}

fn threads_for(phrases: usize) -> usize {
    match phrases / PHRASES_PER_THREAD {
        0 | 1 => 1,
        wanted => wanted.min(MOST_THREADS).min(thread::available_parallelism().map_or(1, NonZero::get)),
    }
}
