//! The sizes of the window and of its parts, in points.

use egui::{Vec2, vec2};

pub const FIRST_SIZE: Vec2 = vec2(1100.0, 720.0);
pub const SMALLEST_SIZE: Vec2 = vec2(840.0, 580.0);
pub const HEADER_HEIGHT: f32 = 48.0;
pub const FOOTER_HEIGHT: f32 = 80.0;
pub const SIDE_WIDTH: f32 = 264.0;
/// The timeline's share of the height between the header and the footer.
pub const TIMELINE_SHARE: f32 = 0.44;
