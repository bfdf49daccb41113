//! The palette, the type scale and the spacing. No other file names a colour or a font size.

use std::sync::Arc;

use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, TextStyle};
use egui::{Theme, Visuals, vec2};

// Surfaces, from the deepest to the highest.
pub const WELL: Color32 = Color32::from_rgb(0x0a, 0x0c, 0x11);
pub const BACKGROUND: Color32 = Color32::from_rgb(0x0f, 0x12, 0x18);
pub const CARD: Color32 = Color32::from_rgb(0x19, 0x1d, 0x27);
pub const RAISED: Color32 = Color32::from_rgb(0x27, 0x2d, 0x3b);
pub const HOVERED: Color32 = Color32::from_rgb(0x35, 0x3d, 0x50);

pub const TEXT: Color32 = Color32::from_rgb(0xea, 0xed, 0xf3);
pub const MUTED: Color32 = Color32::from_rgb(0xa3, 0xac, 0xbf);
pub const FAINT: Color32 = Color32::from_rgb(0x7c, 0x86, 0x9c);

/// Whatever is chosen or sounding.
pub const ACCENT: Color32 = Color32::from_rgb(0xff, 0xb4, 0x54);
/// Phonemes and formants, wherever they appear.
pub const PHONEME: Color32 = Color32::from_rgb(0x62, 0xd6, 0xc8);
pub const PITCH: Color32 = Color32::from_rgb(0xff, 0x85, 0xbd);
/// Settings and keywords in a text.
pub const KEYWORD: Color32 = Color32::from_rgb(0xa9, 0xa4, 0xff);
pub const ERROR: Color32 = Color32::from_rgb(0xff, 0x6f, 0x66);
pub const WARNING: Color32 = Color32::from_rgb(0xe6, 0xd3, 0x5c);

pub const WHITE_KEY: Color32 = Color32::from_rgb(0xd3, 0xd8, 0xe3);
/// The spectrogram, from silence to the loudest.
pub const SPECTRUM: [Color32; 4] = [
    WELL,
    Color32::from_rgb(0x16, 0x1d, 0x38),
    Color32::from_rgb(0x38, 0x48, 0x86),
    Color32::from_rgb(0xa8, 0xb8, 0xee),
];

pub const CAPTION: FontId = FontId::proportional(11.0);
pub const BODY: FontId = FontId::proportional(13.0);
pub const SCRIPT: FontId = FontId::proportional(18.0);
pub const CODE: FontId = FontId::monospace(13.0);
pub const SMALL_CODE: FontId = FontId::monospace(11.0);

pub const GAP: f32 = 8.0;
pub const PADDING: f32 = 12.0;
pub const CONTROL_HEIGHT: f32 = 26.0;
pub const CARD_RADIUS: u8 = 8;
pub const RADIUS: u8 = 5;

const REGULAR: (&str, &[u8]) = ("Inter", crate::analysis::FONT);
const SEMIBOLD: (&str, &[u8]) = ("Inter SemiBold", include_bytes!("../../data/font/Inter-SemiBold.otf"));

/// The same size, heavier.
pub fn strong(font: FontId) -> FontId {
    FontId::new(font.size, FontFamily::Name(SEMIBOLD.0.into()))
}

/// A colour as a wash over whatever lies behind it.
pub fn tint(colour: Color32) -> Color32 {
    colour.gamma_multiply(0.16)
}

/// Must come before the first frame, since fonts take effect at the start of one.
pub fn install(context: &Context) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.all_styles_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, CAPTION),
            (TextStyle::Body, BODY),
            (TextStyle::Button, BODY),
            (TextStyle::Heading, strong(SCRIPT)),
            (TextStyle::Monospace, CODE),
        ]
        .into();
        style.spacing.item_spacing = vec2(6.0, 6.0);
        style.spacing.button_padding = vec2(10.0, 4.0);
        style.spacing.interact_size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
        style.spacing.menu_margin = Margin::same(GAP as i8);
        style.spacing.tooltip_width = 300.0;
        style.spacing.scroll.dormant_handle_opacity = 0.3;
        style.interaction.selectable_labels = false;
        style.visuals = visuals();
    });
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    for (name, bytes) in [REGULAR, SEMIBOLD] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
    }
    let proportional = fonts.families.entry(FontFamily::Proportional).or_default();
    proportional.insert(0, REGULAR.0.to_owned());
    let heavier = [&[SEMIBOLD.0.to_owned()], &proportional[..]].concat();
    fonts.families.insert(strong(BODY).family, heavier);
    fonts.families.entry(FontFamily::Monospace).or_default().push(REGULAR.0.to_owned());
    fonts
}

fn visuals() -> Visuals {
    let mut visuals = Visuals::dark();
    visuals.panel_fill = BACKGROUND;
    visuals.window_fill = CARD;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.menu_corner_radius = CARD_RADIUS.into();
    visuals.popup_shadow = Shadow { offset: [0, 6], blur: 20, spread: 0, color: Color32::from_black_alpha(140) };
    visuals.extreme_bg_color = WELL;
    visuals.weak_text_color = Some(FAINT);
    visuals.selection.bg_fill = KEYWORD.gamma_multiply(0.25);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.stroke = Stroke::new(2.0, ACCENT);
    // A blinking caret would repaint an idle window twice a second.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (state, fill, text) in [
        (&mut widgets.noninteractive, CARD, MUTED),
        (&mut widgets.inactive, RAISED, TEXT),
        (&mut widgets.hovered, HOVERED, TEXT),
        (&mut widgets.active, HOVERED, ACCENT),
        (&mut widgets.open, HOVERED, TEXT),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.fg_stroke) = (fill, fill, Stroke::new(1.0, text));
        (state.bg_stroke, state.corner_radius, state.expansion) = (Stroke::NONE, RADIUS.into(), 0.0);
    }
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
    visuals
}
