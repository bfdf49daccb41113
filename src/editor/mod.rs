//! The window. Imports run one way: `window`, `view`, the panels, `state`, and then the widgets and the theme.

mod file_action;
mod files;
mod footer;
mod guard;
mod header;
mod history;
mod keyboard_focus;
mod notice;
mod page;
mod palette;
mod parameter_panel;
mod parsed_script;
mod pronunciations;
mod reader;
mod rules;
mod script;
mod sizes;
mod song;
mod state;
mod task;
#[cfg(test)]
mod tests;
mod text;
mod theme;
mod timeline;
mod view;
mod widgets;
mod window;

pub use window::Window;
