//! What the host's thread, the window, the compiler's thread and the audio thread have in common.
//!
//! The audio thread uses only the parameters, the monitor and the tunings, which have no locks.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crossbeam_channel::{Receiver, SendError, Sender};
use nice_plug::prelude::{ParamPtr, Params};
use rtrb::{Consumer, Producer, RingBuffer};

use super::document::{Document, WindowSize};
use super::guarded_compiler::GuardedCompiler;
use super::handover::{self, Giver, Taker};
use super::memory_exchange::{self, MemoryReader, MemoryWriter};
use super::messages::{Command, Job};
use super::monitor::Monitor;
use super::note_tunings::NoteTunings;
use super::parameters::Parameters;
use super::texts::Compiled;

/// Far more than a user can click between two blocks.
const COMMAND_CAPACITY: usize = 256;

pub struct Shared {
    pub(super) parameters: Parameters,
    pub(super) monitor: Monitor,
    pub(super) note_tunings: NoteTunings,
    /// What the VST3 wrapper needs for as long as the instance lasts.
    pub(super) wrapper_data: OnceLock<Arc<dyn Send + Sync>>,
    document: Mutex<Document>,
    compiled: Mutex<Arc<Compiled>>,
    /// Held from reading the texts until the program is handed over, so that programs arrive in order.
    compiling: Mutex<Compiling>,
    jobs: Sender<Job>,
    commands: Mutex<Producer<Command>>,
    memory: Mutex<MemoryReader>,
}

/// The audio thread's ends.
pub(super) struct AudioChannels {
    pub programs: Taker,
    pub auditions: Taker,
    pub commands: Consumer<Command>,
    pub memory: MemoryWriter,
}

struct Compiling {
    compiler: GuardedCompiler,
    programs: Giver,
    auditions: Giver,
}

impl Shared {
    /// Also gives the other ends of its channels. The greeting is ready for the first block.
    pub(super) fn new() -> (Arc<Self>, AudioChannels, Receiver<Job>) {
        let (programs, program_taker) = handover::new();
        let (auditions, audition_taker) = handover::new();
        let (commands, command_consumer) = RingBuffer::new(COMMAND_CAPACITY);
        let (jobs, job_receiver) = crossbeam_channel::unbounded();
        let (memory_writer, memory) = memory_exchange::new();
        let shared = Self {
            parameters: Parameters::new(),
            monitor: Monitor::new(),
            note_tunings: NoteTunings::default(),
            wrapper_data: OnceLock::new(),
            document: Mutex::default(),
            compiled: Mutex::default(),
            compiling: Mutex::new(Compiling { compiler: GuardedCompiler::default(), programs, auditions }),
            jobs,
            commands: Mutex::new(commands),
            memory: Mutex::new(memory),
        };
        shared.compile();
        let channels = AudioChannels {
            programs: program_taker,
            auditions: audition_taker,
            commands: command_consumer,
            memory: memory_writer,
        };
        (Arc::new(shared), channels, job_receiver)
    }

    /// The size that the window last had, if it was ever open.
    pub fn window_size(&self) -> Option<WindowSize> {
        self.document().window
    }

    /// Tells an open window that there is something new to show.
    pub fn request_repaint(&self) {
        self.monitor.needs_repaint.store(true, Relaxed);
    }

    pub fn take_repaint_request(&self) -> bool {
        self.monitor.needs_repaint.swap(false, Relaxed)
    }

    pub(super) fn document(&self) -> MutexGuard<'_, Document> {
        lock(&self.document)
    }

    pub(super) fn memory(&self) -> MutexGuard<'_, MemoryReader> {
        lock(&self.memory)
    }

    pub(super) fn compiled(&self) -> Arc<Compiled> {
        lock(&self.compiled).clone()
    }

    /// Passes a job to the compiler's thread.
    pub(super) fn ask(&self, job: Job) {
        if let Err(SendError(job)) = self.jobs.send(job) {
            self.carry_out(job);
        }
    }

    pub(super) fn carry_out(&self, job: Job) {
        match job {
            Job::Compile => self.compile(),
            Job::Audition(text) => self.audition(&text),
            Job::Stop => {}
        }
    }

    /// Compiles on the calling thread. The next block after it returns uses the present texts.
    pub(super) fn compile(&self) {
        let mut compiling = lock(&self.compiling);
        let (texts, recordings) = {
            let document = self.document();
            (document.texts.clone(), document.clips.recordings())
        };
        let last = self.compiled();
        if texts != last.texts || recordings != last.recordings {
            let compiled = compiling.compiler.compile(texts, recordings);
            compiling.programs.give(compiled.program.clone());
            *lock(&self.compiled) = Arc::new(compiled);
            self.request_repaint();
        }
    }

    fn audition(&self, text: &str) {
        let mut compiling = lock(&self.compiling);
        if let Some(program) = compiling.compiler.audition(text) {
            compiling.auditions.give(program);
        }
    }

    pub(super) fn free_retired(&self) {
        let mut compiling = lock(&self.compiling);
        compiling.programs.free_retired();
        compiling.auditions.free_retired();
    }

    /// The queue fills only while the host is not running the plugin, when a command would be stale anyway.
    pub(super) fn send(&self, command: Command) {
        lock(&self.commands).push(command).ok();
    }
}

/// Every value behind these locks is whole at all times, so a panic elsewhere does not spoil it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

// SAFETY: the parameters are never moved or replaced while `self` lives, so the pointers stay valid.
unsafe impl Params for Shared {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.parameters.map()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let memory = self.memory().latest();
        self.document().save(&memory)
    }

    /// Compiles here, on the host's thread: nothing else is called between a restore and the next block.
    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let memory = self.document().restore(fields.clone());
        self.memory().replace(memory.into());
        self.compile();
        // Wakes the compiler's thread, which later frees the program that this one replaces.
        self.ask(Job::Compile);
    }
}
