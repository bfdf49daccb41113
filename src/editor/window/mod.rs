//! Puts the view in a window of the host's.
//!
//! egui runs on baseview directly. The ready-made adapter hides baseview's events, so that it can neither take
//! dropped files nor leave the keys to the host, and a failure of OpenGL makes it panic.

mod focus;
mod graphics;
mod grip;
mod handle;
mod handler;
pub(super) mod input;
#[cfg(windows)]
mod probe;
pub(super) mod setup;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF64;
use baseview::WindowSettings;
use baseview::dpi::LogicalSize;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};

use super::files::System;
use super::guard::Guard;
use super::history::Histories;
use super::sizes::FIRST_SIZE;
use super::view::View;
use crate::plugin::{Link, Shared, WindowSize};
use handle::{Handle, HostFrame, OpenWindow};
use handler::{Handler, Setup};
use setup::{resize_hint, smallest_size};

/// Outlives each opening of the window.
pub struct Window {
    shared: Arc<Shared>,
    histories: Histories,
    /// The screen's pixels to a point before any zoom. It is not known until a window has been made.
    screen_scale: Arc<AtomicF64>,
}

impl Window {
    /// `None` on a system that cannot show it. The host then offers its own controls.
    pub fn new(shared: Arc<Shared>) -> Option<Self> {
        let screen_scale = Arc::new(AtomicF64::new(1.0));
        is_supported().then(|| Self { shared, histories: Histories::default(), screen_scale })
    }

    fn saved_size(&self) -> WindowSize {
        self.shared.window_size().unwrap_or(WindowSize { width: FIRST_SIZE.x, height: FIRST_SIZE.y, zoom: 1.0 })
    }

    fn zoomed_size(&self) -> LogicalSize<f64> {
        let WindowSize { width, height, zoom } = self.saved_size();
        LogicalSize::new(width * zoom, height * zoom).cast()
    }
}

/// baseview calls this method of macOS 14 without asking for it, which would end the host.
#[cfg(target_os = "macos")]
fn is_supported() -> bool {
    let view = objc2::runtime::AnyClass::get(c"NSView");
    view.is_some_and(|view| view.instance_method(objc2::sel!(displayLinkWithTarget:selector:)).is_some())
}

#[cfg(not(target_os = "macos"))]
fn is_supported() -> bool {
    true
}

impl Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let size = self.zoomed_size();
        let settings = WindowSettings::new()
            .with_title("Locution")
            .with_size(size)
            .with_min_size::<LogicalSize<f32>>(smallest_size())
            .with_resizable(true)
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(fallback_scale_factor)
            .with_gl_config(graphics::config());
        let frame = HostFrame::new(host_methods, size, self.screen_scale.clone());
        let (shared, histories) = (self.shared.clone(), self.histories.clone());
        let setup = Setup {
            guard: Guard::new(move || {
                View::new(Link::open(shared.clone(), host.clone()), histories.clone(), System::of_user())
            }),
            zoom: self.saved_size().zoom,
            shared: self.shared.clone(),
            opening: frame.opening(),
        };
        #[cfg(windows)]
        let _probes = probe::ProbeWindows;
        let window = baseview::Window::create_with_host(settings, |window| Handler::new(window, setup), frame.host())?;
        // On X11, baseview leaves a scale that the host has suggested out of the first size.
        window.resize(size)?;
        Ok(SpawnedEditor {
            handle: Handle(self.shared.clone()),
            window: OpenWindow {
                window,
                frame,
                suggested_scale: None.into(),
                #[cfg(windows)]
                _probes,
            },
        })
    }

    fn size(&self) -> NativeSize<u32> {
        NativeSize::from_size(self.zoomed_size().into(), self.screen_scale.load(Relaxed))
    }

    fn resize_hint(&self) -> ResizeHint {
        resize_hint()
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: both functions ask the same of their callers.
        unsafe { baseview::assume_standalone_in_process() }
    }
}
