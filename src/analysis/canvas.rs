//! A picture to draw on: boxes, curves and text.

use std::io::Write;
use std::ops::Range;

use ab_glyph::{Font, FontRef, ScaleFont, point};

pub type Colour = [u8; 3];

pub struct Canvas {
    width: usize,
    pixels: Vec<Colour>,
    font: FontRef<'static>,
}

/// How text looks and where it lies.
#[derive(Clone, Copy)]
pub struct Lettering {
    pub size: f32,
    pub colour: Colour,
    /// The share of the text that lies to the left of its anchor: 0.5 centres it.
    pub align: f32,
}

impl Canvas {
    pub fn new(width: usize, height: usize, colour: Colour) -> Self {
        let font = FontRef::try_from_slice(super::FONT).expect("the embedded font is valid");
        Self { width, pixels: vec![colour; width * height], font }
    }

    /// Lays `cover`, from 0 to 1, of a colour over one pixel. Outside the picture nothing happens.
    pub fn blend(&mut self, x: f32, y: f32, colour: Colour, cover: f32) {
        let is_inside = x >= 0.0 && y >= 0.0 && x < self.width as f32;
        let Some(pixel) = self.pixels.get_mut(y as usize * self.width + x as usize).filter(|_| is_inside) else {
            return;
        };
        for (old, new) in pixel.iter_mut().zip(colour) {
            *old = (f32::from(*old) + cover.clamp(0.0, 1.0) * (f32::from(new) - f32::from(*old))).round() as u8;
        }
    }

    /// Fills a box of whole columns. Its top and bottom may fall between pixels.
    pub fn fill(&mut self, across: Range<f32>, down: Range<f32>, colour: Colour, cover: f32) {
        for y in (down.start as usize..down.end.ceil() as usize).map(|y| y as f32) {
            let share = down.end.min(y + 1.0) - down.start.max(y);
            for x in across.start as usize..across.end as usize {
                self.blend(x as f32, y, colour, cover * share);
            }
        }
    }

    /// Draws a curve that has one height in each column, from one point rightward to the next.
    pub fn line(&mut self, from: (f32, f32), to: (f32, f32), thickness: f32, colour: Colour, cover: f32) {
        let height = |x: f32| from.1 + (to.1 - from.1) * ((x - from.0) / (to.0 - from.0)).clamp(0.0, 1.0);
        for x in (from.0 as usize..to.0 as usize).map(|x| x as f32) {
            let (left, right) = (height(x), height(x + 1.0));
            self.fill(x..x + 1.0, left.min(right) - thickness / 2.0..left.max(right) + thickness / 2.0, colour, cover);
        }
    }

    pub fn text_width(&self, text: &str, size: f32) -> f32 {
        let font = self.font.as_scaled(size);
        text.chars().map(|character| font.h_advance(font.glyph_id(character))).sum()
    }

    /// Writes one line, with its capitals centred on `y`.
    pub fn text(&mut self, text: &str, x: f32, y: f32, lettering: Lettering) {
        let Lettering { size, colour, align } = lettering;
        let mut pen = point((x - align * self.text_width(text, size)).round(), (y + 0.31 * size).round());
        for character in text.chars() {
            let id = self.font.glyph_id(character);
            if let Some(outline) = self.font.outline_glyph(id.with_scale_and_position(size, pen)) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| self.blend(corner.x + x as f32, corner.y + y as f32, colour, cover));
            }
            pen.x += self.font.as_scaled(size).h_advance(id);
        }
    }

    pub fn write_png(&self, out: impl Write) -> Result<(), png::EncodingError> {
        let mut encoder = png::Encoder::new(out, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()
    }
}
