//! Paints egui's shapes with OpenGL.

use std::sync::Arc;

use baseview::gl::{GlConfig, GlContext};
use baseview::{HandlerError, WindowContext};
use egui::{ClippedPrimitive, TexturesDelta};
use egui_glow::{Painter, glow};

/// No more than egui needs, so that the most drivers have a format to match.
pub fn config() -> GlConfig {
    GlConfig { depth_bits: 0, stencil_bits: 0, ..GlConfig::default() }
}

pub struct Graphics {
    context: GlContext,
    painter: Painter,
}

impl Graphics {
    /// Fails where OpenGL is missing, or older than version 2.
    pub fn new(window: &WindowContext) -> Result<Self, HandlerError> {
        let context = window.gl_context().ok_or_else(|| HandlerError::from_boxed("there is no OpenGL".into()))?;
        let painter = while_current(&context, || {
            // SAFETY: the context is current, and `Self` keeps it for as long as its functions.
            let gl = unsafe { glow::Context::from_loader_function_cstr(|name| context.get_proc_address(name)) };
            Ok(Painter::new(Arc::new(gl), "", None, true)?)
        })?;
        Ok(Self { context, painter })
    }

    pub fn max_texture_side(&self) -> usize {
        self.painter.max_texture_side()
    }

    pub fn paint(
        &mut self,
        size_pixels: [u32; 2],
        pixels_per_point: f32,
        primitives: &[ClippedPrimitive],
        textures: &mut TexturesDelta,
    ) -> Result<(), HandlerError> {
        let painted = while_current(&self.context, || {
            self.painter.clear(size_pixels, [0.0, 0.0, 0.0, 1.0]);
            self.painter.paint_and_update_textures(size_pixels, pixels_per_point, primitives, textures);
            Ok(self.context.swap_buffers()?)
        });
        // egui asserts that none is dropped unused.
        textures.clear();
        painted
    }
}

impl Drop for Graphics {
    /// If this fails, the objects still go with their context.
    fn drop(&mut self) {
        drop(while_current(&self.context, || {
            self.painter.destroy();
            Ok(())
        }));
    }
}

/// The thread may be the host's, and serve other contexts between our frames.
fn while_current<T>(context: &GlContext, work: impl FnOnce() -> Result<T, HandlerError>) -> Result<T, HandlerError> {
    // SAFETY: a `GlContext` cannot leave the thread that made it.
    unsafe { context.make_current() }?;
    let outcome = work();
    unsafe { context.make_not_current() }?;
    outcome
}
