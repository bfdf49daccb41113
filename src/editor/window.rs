//! Puts the view in a window of the host's.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF64;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::resizable_window::ResizableWindow;
use nice_plug_egui::{EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor};

use super::View;
use crate::plugin::{Link, Shared, WindowSize};

const FIRST_SIZE: WindowSize = WindowSize { width: 900.0, height: 620.0, zoom: 1.0 };
const SMALLEST: LogicalSize<f32> = LogicalSize::new(640.0, 420.0);

/// Makes a new egui editor for every opening: the framework's takes its size once, before any state is
/// restored, and is never told on Linux that it has closed.
pub struct Window {
    shared: Arc<Shared>,
    /// The screen's pixels to a point, written by the open window.
    screen_scale: Arc<AtomicF64>,
}

impl Window {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self { shared, screen_scale: Arc::new(AtomicF64::new(1.0)) }
    }

    fn saved_size(&self) -> WindowSize {
        self.shared.window_size().unwrap_or(FIRST_SIZE)
    }
}

impl Editor for Window {
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let size = self.saved_size();
        let state = EguiEditorState::from_size(LogicalSize::new(size.width, size.height), size.zoom);
        let settings = EguiNiceSettings::new().with_tile("Locution").with_resize_hint(self.resize_hint());
        let view = View::new(Link::open(self.shared.clone(), host.clone()));
        let app = App { view, screen_scale: self.screen_scale.clone() };
        let editor = create_egui_editor(state, self.shared.repaint(), settings, app).ok_or("egui has no editor")?;
        editor.spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)
    }

    fn size(&self) -> NativeSize<u32> {
        let WindowSize { width, height, zoom } = self.saved_size();
        NativeSize::from_size(LogicalSize::new(width * zoom, height * zoom).into(), self.screen_scale.load(Relaxed))
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(SMALLEST)
    }
}

/// Lives as long as one window.
struct App {
    view: View,
    screen_scale: Arc<AtomicF64>,
}

impl NiceEguiApp for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        let (size, zoom) = (ui.ctx().viewport_rect().size(), ui.ctx().zoom_factor());
        self.view.link.set_window_size(WindowSize { width: size.x, height: size.y, zoom });
        // Keys are lost after a click unless the window asks for them.
        if ui.input(|input| input.pointer.any_released()) {
            ui.send_viewport_cmd(egui::ViewportCommand::Focus);
        }
        let smallest = egui::vec2(SMALLEST.width, SMALLEST.height);
        ResizableWindow::new("window").min_size(smallest).show(ui, |ui| self.view.ui(ui));
    }

    fn resized(&mut self, size: nice_plug_egui::baseview::WindowSize) {
        self.screen_scale.store(size.scale_factor, Relaxed);
    }
}
