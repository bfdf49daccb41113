//! An open window as the host's main thread sees it, and the size of the host's frame around it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use atomic_float::AtomicF64;
use baseview::dpi::{LogicalSize, Size};
use baseview::{Error, HandlerError, WindowSize};
use crossbeam_utils::atomic::AtomicCell;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle};

use crate::plugin::Shared;

/// On X11, baseview resizes its window and tells the host when that has happened. A frame such as Ardour's GTK
/// socket refuses to let it happen, so there the host is asked first.
const ASKS_HOST_FIRST: bool = cfg!(target_os = "linux");

/// What the window's thread tells the host's about an opening.
pub struct Opening {
    pub screen_scale: Arc<AtomicF64>,
    /// The host's call that shows the window is over. Until then, the framework cannot take a request.
    is_shown: AtomicBool,
    has_frame: AtomicBool,
    wanted_size: AtomicCell<Option<LogicalSize<f32>>>,
    main_thread: Mutex<Option<Box<dyn HostMainThreadCaller>>>,
}

impl Opening {
    /// Called after each frame.
    pub fn note_frame(&self) {
        if self.is_shown.load(Relaxed) && !self.has_frame.swap(true, Relaxed) {
            self.call_main_thread();
        }
    }

    /// Returns whether the request has gone to the host. If not, the window is to resize itself.
    pub fn pass_on_size(&self, size: LogicalSize<f32>) -> bool {
        ASKS_HOST_FIRST && {
            self.wanted_size.store(Some(size));
            self.call_main_thread()
        }
    }

    /// Returns whether there is a host.
    fn call_main_thread(&self) -> bool {
        let mut caller = self.main_thread.lock();
        let Ok(Some(caller)) = caller.as_deref_mut() else { return false };
        caller.call_main_thread();
        true
    }
}

#[derive(Clone)]
pub struct HostFrame {
    callbacks: Option<Rc<RefCell<Box<dyn HostCallbacks>>>>,
    opening: Arc<Opening>,
    /// The first size, and the scale at which the host was told of it. It is cleared once that has been checked.
    first_size: Cell<Option<(LogicalSize<f64>, f64)>>,
}

impl HostFrame {
    pub fn new(methods: Option<HostMethods>, size: LogicalSize<f64>, screen_scale: Arc<AtomicF64>) -> Self {
        let (callbacks, main_thread) = methods.map(|it| (it.callbacks, it.main_thread_caller)).unzip();
        Self {
            callbacks: callbacks.map(|callbacks| Rc::new(RefCell::new(callbacks))),
            first_size: Cell::new(Some((size, screen_scale.load(Relaxed)))),
            opening: Arc::new(Opening {
                screen_scale,
                is_shown: false.into(),
                has_frame: false.into(),
                wanted_size: None.into(),
                main_thread: Mutex::new(main_thread),
            }),
        }
    }

    pub fn opening(&self) -> Arc<Opening> {
        self.opening.clone()
    }

    pub fn host(&self) -> Option<baseview::host::Host> {
        let host = || baseview::host::Host::new().with_callbacks(self.clone());
        self.callbacks.as_ref().map(|_| host().with_main_thread(MainThread(self.opening())))
    }

    fn ask_for(&self, size: Size) -> Result<(), HandlerError> {
        let callbacks = self.callbacks.as_ref().filter(|_| self.opening.is_shown.load(Relaxed));
        // A host may resize the window again while it answers.
        let Some(mut callbacks) = callbacks.and_then(|callbacks| callbacks.try_borrow_mut().ok()) else {
            return Ok(());
        };
        callbacks.request_resize(size, self.opening.screen_scale.load(Relaxed)).map_err(HandlerError::from_boxed)
    }
}

impl baseview::host::HostCallbacks for HostFrame {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        if ASKS_HOST_FIRST { Ok(()) } else { self.ask_for(size.into()) }
    }

    fn destroyed(&mut self) {
        if let Some(Ok(mut callbacks)) = self.callbacks.as_ref().map(|callbacks| callbacks.try_borrow_mut())
            && self.opening.is_shown.load(Relaxed)
        {
            callbacks.destroyed();
        }
    }
}

struct MainThread(Arc<Opening>);

impl baseview::host::HostMainThreadCaller for MainThread {
    fn call_main_thread(&mut self) {
        self.0.call_main_thread();
    }
}

pub struct OpenWindow {
    pub window: baseview::Window,
    pub frame: HostFrame,
    /// On Windows, baseview forgets a scale that is suggested before the window has its parent.
    pub suggested_scale: Cell<Option<f64>>,
    #[cfg(windows)]
    pub _probes: super::probe::ProbeWindows,
}

impl OpenWindow {
    fn scale(&self) -> f64 {
        self.frame.opening.screen_scale.load(Relaxed)
    }

    /// Hosts ask for the size before there is a window to tell the screen's scale, and so make their frame too small.
    fn correct_first_size(&self) {
        if self.frame.opening.has_frame.load(Relaxed)
            && let Some((size, told_scale)) = self.frame.first_size.take()
            && told_scale != self.scale()
        {
            self.resize(size.into());
        }
    }

    /// A host may refuse.
    fn resize(&self, size: Size) {
        if self.frame.ask_for(size).is_ok() {
            self.window.resize(size).ok();
        }
    }
}

pub struct Handle(pub Arc<Shared>);

impl EditorHandle for Handle {
    type Window = OpenWindow;
    type Error = Error;

    fn run_until_closed(open: OpenWindow) -> Result<(), Error> {
        open.window.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, open: &OpenWindow) -> Result<(), Error> {
        open.window.set_parent(&parent)?;
        open.suggested_scale.get().map_or(Ok(()), |scale| open.window.suggest_fallback_scale_factor(scale))
    }

    fn show(&self, open: &OpenWindow) -> Result<(), Error> {
        open.window.show()?;
        open.frame.opening.is_shown.store(true, Relaxed);
        self.0.request_repaint();
        Ok(())
    }

    fn hide(&self, open: &OpenWindow) -> Result<(), Error> {
        open.window.hide()
    }

    fn set_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Result<(), Error> {
        open.window.resize(size)
    }

    fn adjust_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Option<NativeSize<u32>> {
        let now = open.window.size();
        let now = NativeSize::from_logical_or_physical(now.logical, now.physical);
        Some(super::setup::resize_hint().adjust_size(size, now, open.scale()))
    }

    /// Both formats leave it to the plugin to ask for the room that a new scale needs.
    fn set_fallback_scale_factor(&self, scale: f64, open: &OpenWindow) -> Result<(), Error> {
        open.suggested_scale.set(Some(scale));
        let before = open.window.size().physical;
        open.window.suggest_fallback_scale_factor(scale)?;
        let after = open.window.size().physical;
        if after != before {
            open.frame.ask_for(after.into()).ok();
        }
        Ok(())
    }

    fn host_main_thread_callback(&self, open: &OpenWindow) {
        open.window.host_main_thread_callback();
        open.correct_first_size();
        if let Some(size) = open.frame.opening.wanted_size.take() {
            open.resize(size.into());
        }
    }

    fn state_changed(&self) {
        self.0.request_repaint();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.0.request_repaint();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.0.request_repaint();
    }
}
