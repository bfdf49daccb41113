//! The caret of one text.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Default)]
pub struct Caret {
    /// The selected bytes; empty for a plain caret. `None` until the user has been in the text.
    pub selection: Option<Span>,
    /// Something other than the text box has moved it, and the box has yet to follow.
    pub is_moved: bool,
    /// The box has yet to scroll to it.
    pub wants_sight: bool,
}
