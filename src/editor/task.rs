//! Slow work, done off the window's thread, which on some systems is the host's own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(16);
const FAILURE: &str = "a fault in Locution stopped the work";

/// A result, or the cause of its failure in words for the user.
pub type Outcome<T> = Result<T, String>;

/// Long work asks this now and then whether anybody still wants it.
#[derive(Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn is_set(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Room for one piece of work. Dropping it cancels and joins the thread, which so never outlives the window.
pub struct Task<T> {
    thread: Option<std::io::Result<JoinHandle<Outcome<T>>>>,
    cancel: Cancel,
}

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self { thread: None, cancel: Cancel::default() }
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn start(work: impl FnOnce(&Cancel) -> Outcome<T> + Send + 'static) -> Self {
        let cancel = Cancel::default();
        let for_thread = cancel.clone();
        let thread = thread::Builder::new().name("locution-editor".into()).spawn(move || work(&for_thread));
        Self { thread: Some(thread), cancel }
    }

    pub fn is_running(&self) -> bool {
        self.thread.is_some()
    }

    /// Asks the work to stop, and does not wait for it.
    pub fn cancel(&self) {
        self.cancel.0.store(true, Relaxed);
    }

    /// The outcome, once. Until it is ready the window is kept awake.
    pub fn poll(&mut self, context: &egui::Context) -> Option<Outcome<T>> {
        if self.thread.as_ref()?.as_ref().is_ok_and(|thread| !thread.is_finished()) {
            context.request_repaint_after(POLL);
            return None;
        }
        context.request_repaint();
        Some(match self.thread.take()? {
            Ok(thread) => thread.join().unwrap_or_else(|_| Err(FAILURE.to_owned())),
            Err(error) => Err(error.to_string()),
        })
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.cancel.0.store(true, Relaxed);
        if let Some(Ok(thread)) = self.thread.take() {
            drop(thread.join());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_failure() {
        let mut task: Task<()> = Task::start(|_| panic!("a fault in the work"));
        let context = egui::Context::default();
        let outcome = std::iter::repeat_with(|| task.poll(&context)).flatten().next();
        assert_eq!(outcome, Some(Err(FAILURE.to_owned())));
    }

    #[test]
    fn dropping_a_task_ends_its_thread() {
        let held = Arc::new(());
        let for_thread = held.clone();
        drop(Task::start(move |cancel| {
            while !cancel.is_set() {
                thread::yield_now();
            }
            Ok(for_thread)
        }));
        assert_eq!(Arc::strong_count(&held), 1);
    }
}
