//! The compiler's thread. The framework's worker is shared by all instances and dies with any that is
//! removed while it has work, so each instance has its own.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam_channel::Receiver;

use super::messages::Job;
use super::shared::Shared;

/// By this time a running audio thread has sent back the program that it no longer needs.
const RETIREMENT: Duration = Duration::from_secs(1);

/// Stops and joins the thread when dropped, so that it never outlives the library's code.
pub struct Background {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

impl Background {
    pub fn spawn(shared: Arc<Shared>, jobs: Receiver<Job>) -> Self {
        let for_thread = shared.clone();
        let spawned = thread::Builder::new().name("locution-compiler".into()).spawn(move || work(&for_thread, &jobs));
        // With no thread the channel is closed, and `Shared::ask` does each job itself.
        Self { shared, thread: spawned.ok() }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.shared.ask(Job::Stop);
        if let Some(thread) = self.thread.take() {
            // A panic has been logged already, and must not reach the host.
            drop(thread.join());
        }
    }
}

fn work(shared: &Shared, jobs: &Receiver<Job>) {
    loop {
        let job = jobs.recv_timeout(RETIREMENT).or_else(|_| {
            shared.free_retired();
            jobs.recv()
        });
        match job {
            Ok(Job::Stop) | Err(_) => return,
            Ok(job) => shared.carry_out(job),
        }
    }
}
