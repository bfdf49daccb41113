//! When the computer's keys belong to the window. At all other times they are the host's.

use egui::{Context, Id, Response};

fn last_drag() -> Id {
    Id::unique("drag that takes the keys")
}

/// For as long as this widget is dragged, so that Escape can abandon the drag.
pub fn take_for_drag(response: &Response) {
    response.ctx.data_mut(|data| data.insert_temp(last_drag(), response.id));
}

pub fn is_wanted(context: &Context) -> bool {
    let takes_keys = |dragged: Id| context.data(|data| data.get_temp(last_drag())) == Some(dragged);
    context.egui_wants_keyboard_input() || context.dragged_id().is_some_and(takes_keys)
}
