//! Runs egui in the window, on the thread that baseview gives it: the host's, except on X11.
//!
//! Windows and macOS call back while the window is being resized or focused, so nothing is borrowed across those calls.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use baseview::dpi::LogicalSize;
use baseview::{Event, EventStatus, HandlerError, MouseCursor, TimerHandle, WindowContext, WindowHandler, WindowSize};
use egui::{CursorIcon, OutputCommand, Vec2, ViewportCommand, ViewportId, vec2};

use super::focus::Focus;
use super::graphics::Graphics;
use super::grip;
use super::handle::Opening;
use super::input::Input;
use crate::editor::guard::Guard;
use crate::editor::keyboard_focus;
use crate::plugin::Shared;

/// How often the window looks whether a frame is due.
const POLL: Duration = Duration::from_micros(15_625);

pub struct Setup {
    pub guard: Guard,
    pub zoom: f32,
    pub shared: Arc<Shared>,
    pub opening: Arc<Opening>,
}

pub struct Handler {
    painting: RefCell<(Guard, Graphics)>,
    context: egui::Context,
    input: RefCell<Input>,
    focus: Focus,
    shared: Arc<Shared>,
    opening: Arc<Opening>,
    opened_at: Instant,
    /// When egui wants its next frame. On macOS, baseview loses a wake-up that is sent during a frame.
    next_frame: Cell<Option<Instant>>,
    /// On X11, baseview never draws a window that was asked for a frame before the host showed it.
    has_drawn: Cell<bool>,
    cursor: Cell<MouseCursor>,
    _timer: TimerHandle,
    window: WindowContext,
}

/// What a frame asks of the window.
struct Requests {
    size: Option<LogicalSize<f32>>,
    takes_focus: bool,
    cursor: CursorIcon,
    delay: Duration,
}

impl Handler {
    pub fn new(window: WindowContext, setup: Setup) -> Result<Self, HandlerError> {
        let Setup { guard, zoom, shared, opening } = setup;
        let graphics = contained(|| Graphics::new(&window))?;
        let context = egui::Context::default();
        super::setup::prepare(&context);
        context.options_mut(|options| options.zoom_factor = zoom);
        opening.screen_scale.store(window.scale_factor(), Relaxed);
        Ok(Self {
            input: RefCell::new(Input::new(graphics.max_texture_side())),
            painting: RefCell::new((guard, graphics)),
            context,
            focus: Focus::new(&window),
            shared,
            opening,
            opened_at: Instant::now(),
            next_frame: Cell::new(None),
            has_drawn: Cell::new(false),
            cursor: Cell::default(),
            _timer: window.create_timer(POLL)?,
            window,
        })
    }

    fn paint(&self, guard: &mut Guard, graphics: &mut Graphics) -> Result<Requests, HandlerError> {
        let (size, zoom) = (self.window.size(), self.context.zoom_factor());
        let points = vec2(size.logical.width as f32, size.logical.height as f32) / zoom;
        let input = self.input.borrow_mut().take(points, size.scale_factor, self.opened_at.elapsed());
        let mut output = self.context.run_ui(input, |ui| {
            guard.ui(ui);
            grip::show(ui);
        });
        let primitives = self.context.tessellate(output.shapes, output.pixels_per_point);
        graphics.paint(size.physical.into(), output.pixels_per_point, &primitives, &mut output.textures_delta)?;
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }

        let viewport = &output.viewport_output[&ViewportId::ROOT];
        let new_zoom = self.context.zoom_factor();
        let dragged = viewport.commands.iter().rev().find_map(|command| match command {
            ViewportCommand::InnerSize(points) => Some(*points),
            _ => None,
        });
        let zoomed = |points: Vec2| LogicalSize::new(points.x * new_zoom, points.y * new_zoom);
        Ok(Requests {
            size: dragged.or((new_zoom != zoom).then_some(points)).map(zoomed),
            takes_focus: viewport.commands.contains(&ViewportCommand::Focus),
            cursor: output.platform_output.cursor_icon,
            delay: viewport.repaint_delay,
        })
    }

    fn request_frame(&self) {
        if self.has_drawn.get() {
            self.window.request_redraw();
        }
    }
}

impl WindowHandler for Handler {
    /// An error closes the window, and leaves the instrument playing.
    fn draw(&self) -> Result<(), HandlerError> {
        let requests = match self.painting.try_borrow_mut().as_deref_mut() {
            Ok((guard, graphics)) => contained(|| self.paint(guard, graphics))?,
            // The host is running its message loop inside a call of ours.
            Err(_) => return Ok(()),
        };
        self.has_drawn.set(true);
        self.next_frame.set(Instant::now().checked_add(requests.delay));
        if requests.delay < POLL {
            self.request_frame();
        }
        self.focus.follow(&self.window, keyboard_focus::is_wanted(&self.context), requests.takes_focus);
        let cursor = cursor_of(requests.cursor);
        if self.cursor.replace(cursor) != cursor {
            self.window.set_mouse_cursor(cursor).ok();
        }
        if let Some(size) = requests.size.filter(|&size| !self.opening.pass_on_size(size)) {
            // A host may refuse.
            self.window.resize(size).ok();
        }
        self.opening.note_frame();
        Ok(())
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        self.opening.screen_scale.store(size.scale_factor, Relaxed);
        self.request_frame();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        let pixels_per_point = self.window.scale_factor() * f64::from(self.context.zoom_factor());
        let is_editing = keyboard_focus::is_wanted(&self.context);
        let status = self.input.borrow_mut().add(event, pixels_per_point, is_editing);
        self.request_frame();
        status
    }

    fn on_timer(&self, _: &TimerHandle) {
        if self.shared.take_repaint_request() || self.next_frame.get().is_some_and(|due| due <= Instant::now()) {
            self.request_frame();
        }
    }
}

/// The OpenGL bindings panic on a driver that lacks a function, and a panic would end the host.
fn contained<T>(work: impl FnOnce() -> Result<T, HandlerError>) -> Result<T, HandlerError> {
    let failure = |_| Err(HandlerError::from_boxed("the window could not be drawn".into()));
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(failure)
}

fn cursor_of(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand => MouseCursor::Hand,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
