//! The output level.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, WidgetInfo, pos2, vec2};

use super::Cut;
use crate::editor::theme;

const FLOOR_DB: f32 = -48.0;
/// The last light stands for anything past full scale.
const CEILING_DB: f32 = 2.0;
const DB_PER_LIGHT: f32 = 2.0;
const HOT_DB: f32 = -6.0;
const FALL_DB_PER_SECOND: f32 = 50.0;

pub struct Meter {
    level_db: f32,
    /// The highest peak since the meter was last clicked.
    held_db: f32,
}

impl Default for Meter {
    fn default() -> Self {
        Self { level_db: FLOOR_DB, held_db: FLOOR_DB }
    }
}

impl Meter {
    /// `peak` is the largest sample since the last frame.
    pub fn show(&mut self, ui: &Ui, mut rect: Rect, peak: f32) {
        let fallen_db = self.level_db - FALL_DB_PER_SECOND * ui.input(|input| input.stable_dt);
        self.level_db = (20.0 * peak.log10()).max(fallen_db).clamp(FLOOR_DB, -FLOOR_DB);
        self.held_db = self.held_db.max(self.level_db);
        if self.level_db > FLOOR_DB {
            ui.ctx().request_repaint();
        }
        let response = ui.interact(rect, egui::Id::unique("meter"), Sense::CLICK);
        let response = response.on_hover_text("The output level and its highest peak. Click to clear the peak.");
        let value = Some(self.level_db.into());
        response.widget_info(|| WidgetInfo { value, ..WidgetInfo::labeled(Role::Meter, true, "Level") });
        if response.clicked() {
            self.held_db = FLOOR_DB;
        }

        let painter = ui.painter();
        let heading = rect.cut_top(18.0);
        painter.text(heading.left_top(), Align2::LEFT_TOP, "Level", theme::CAPTION, theme::MUTED);
        if self.held_db > FLOOR_DB {
            let ink = if self.held_db > 0.0 { theme::ERROR } else { theme::TEXT };
            painter.text(
                heading.right_top(),
                Align2::RIGHT_TOP,
                format!("{:.1} dB", self.held_db),
                theme::CAPTION,
                ink,
            );
        }
        let bar = rect.cut_top(12.0);
        let x_of = |db: f32| egui::remap(db, FLOOR_DB..=CEILING_DB, bar.x_range());
        for light in 0..((CEILING_DB - FLOOR_DB) / DB_PER_LIGHT) as usize {
            let db = FLOOR_DB + light as f32 * DB_PER_LIGHT;
            let colour = match db {
                0.0.. if self.held_db > 0.0 => theme::ERROR,
                _ if self.level_db <= db => theme::WELL,
                HOT_DB.. => theme::ACCENT,
                _ => theme::PHONEME,
            };
            let light = Rect::from_x_y_ranges(x_of(db)..=x_of(db + DB_PER_LIGHT), bar.y_range());
            painter.rect_filled(light.shrink2(vec2(0.7, 0.0)), 1, colour);
        }
        for db in [-36.0, -24.0, -12.0, 0.0] {
            painter.text(pos2(x_of(db), bar.bottom() + 3.0), Align2::CENTER_TOP, db, theme::CAPTION, theme::FAINT);
        }
    }
}
