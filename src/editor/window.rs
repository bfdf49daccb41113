//! Puts the view in a window of the host's.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;
use egui::{Align2, CursorIcon, Id, Sense, Ui, Vec2, ViewportCommand};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor};

use super::files::System;
use super::widgets::{Button, Icon};
use super::{FIRST_SIZE, SMALLEST_SIZE, View, theme};
use crate::plugin::{Link, Shared, WindowSize};

const GRIP_SIDE: f32 = 16.0;
const SMALLEST_ZOOM: f32 = 0.75;

/// Makes a new egui editor for every opening: the framework's takes its size once, before any state is
/// restored, and is never told on Linux that it has closed.
pub struct Window {
    shared: Arc<Shared>,
    /// The screen's pixels to a point before any zoom, written by the open window.
    screen_scale: Arc<AtomicF32>,
}

impl Window {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self { shared, screen_scale: Arc::new(AtomicF32::new(1.0)) }
    }

    fn saved_size(&self) -> WindowSize {
        self.shared.window_size().unwrap_or(WindowSize { width: FIRST_SIZE.x, height: FIRST_SIZE.y, zoom: 1.0 })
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
        let (shared, for_view) = (self.shared.clone(), host.clone());
        let guard = Guard::new(move || View::new(Link::open(shared.clone(), for_view.clone()), System::of_user()));
        let app = App { guard, screen_scale: self.screen_scale.clone() };
        let editor = create_egui_editor(state, self.shared.repaint(), settings, app).ok_or("egui has no editor")?;
        editor.spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)
    }

    fn size(&self) -> NativeSize<u32> {
        let WindowSize { width, height, zoom } = self.saved_size();
        NativeSize::from_size(
            LogicalSize::new(width * zoom, height * zoom).into(),
            self.screen_scale.load(Relaxed).into(),
        )
    }

    /// The host asks once, so this allows for any zoom. The view scrolls if it is given too little room.
    fn resize_hint(&self) -> ResizeHint {
        let smallest = SMALLEST_SIZE * SMALLEST_ZOOM;
        ResizeHint::resizable().with_min_logical_size(LogicalSize::new(smallest.x, smallest.y))
    }
}

/// Lives as long as one window.
struct App {
    guard: Guard,
    screen_scale: Arc<AtomicF32>,
}

impl NiceEguiApp for App {
    fn build(&mut self, context: egui::Context, _: GuiContext, _: &mut Frame) -> Result<(), HandlerError> {
        theme::install(&context);
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut Frame) {
        self.screen_scale.store(ui.ctx().native_pixels_per_point().unwrap_or(1.0), Relaxed);
        // Keys are lost after a click unless the window asks for them.
        if ui.input(|input| input.pointer.any_released()) {
            ui.send_viewport_cmd(ViewportCommand::Focus);
        }
        self.guard.ui(ui);
        resize_grip(ui);
    }
}

/// Keeps a panic from the host, which it would abort. The texts live in the plugin, so none are lost.
pub(super) struct Guard {
    open: Box<dyn Fn() -> View + Send>,
    view: Option<View>,
    has_failed: bool,
}

impl Guard {
    pub(super) fn new(open: impl Fn() -> View + Send + 'static) -> Self {
        Self { open: Box::new(open), view: None, has_failed: false }
    }

    pub(super) fn ui(&mut self, ui: &mut Ui) {
        if self.has_failed {
            self.has_failed = !offers_restart(ui);
        } else if panic::catch_unwind(AssertUnwindSafe(|| self.view.get_or_insert_with(&self.open).ui(ui))).is_err() {
            (self.view, self.has_failed) = (None, true);
            ui.ctx().request_repaint();
        }
    }
}

/// Returns whether the offer was taken.
fn offers_restart(ui: &mut Ui) -> bool {
    ui.painter().rect_filled(ui.max_rect(), 0, theme::BACKGROUND);
    let offer = ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() / 3.0);
        ui.heading("A fault in Locution stopped this window.");
        ui.label("Your words and settings are safe, and the instrument still plays.");
        ui.add(Button::new("Start the window again").primary()).clicked()
    });
    offer.inner
}

/// Many hosts give a plugin's window no edge to drag.
fn resize_grip(ui: &Ui) {
    let window = ui.ctx().viewport_rect();
    let rect = Align2::RIGHT_BOTTOM.align_size_within_rect(Vec2::splat(GRIP_SIDE), window);
    let response =
        ui.interact(rect, Id::unique("resize"), Sense::DRAG).on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    Icon::GRIP.paint(
        ui.painter(),
        rect.center() + Vec2::ONE,
        if response.hovered() { theme::TEXT } else { theme::FAINT },
    );
    if let Some(pointer) = response.interact_pointer_pos() {
        let size = pointer.to_vec2() + Vec2::splat(GRIP_SIDE / 2.0);
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.round().max(SMALLEST_SIZE)));
    }
}
