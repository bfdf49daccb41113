//! Short scripts that each show one way of writing.

use egui::Ui;

use crate::editor::notice::Notice;
use crate::editor::state::EditorState;
use crate::editor::widgets;
use crate::player::Mode;
use crate::plugin::Field;

const EXAMPLES: [(&str, Mode, &str); 5] = [
    (
        "Questions and emphasis",
        Mode::Speak,
        "// Punctuation shapes the melody, and asterisks stress a word.\nDid you hear that?\nI said *Tuesday*, not Thursday.",
    ),
    (
        "Lyrics to sing",
        Mode::Sing,
        "// Each note takes a syllable, and _ holds one for another note.\nA-ma-zing _ grace, how sweet the sound\nThat saved a _ wretch like me",
    ),
    ("A phrase on each key", Mode::Keys, "// The keys from C2 up each say one line.\nThree.\nTwo.\nOne.\nHere we go!"),
    (
        "Phonemes",
        Mode::Speak,
        "// ARPAbet goes in braces, and IPA between slashes.\nYou say {T AH0 M EY1 T OW0}.\nI say /təˈmɑtoʊ/.",
    ),
    (
        "A DECtalk song",
        Mode::Speak,
        "// Each pair is a length in milliseconds and a note.\n[dey<700,17>ziy<700,14> dey<700,10>ziy<700,5>]",
    ),
];

pub fn menu(ui: &mut Ui, state: &mut EditorState) {
    ui.spacing_mut().item_spacing.y = 0.0;
    for (name, mode, script) in EXAMPLES {
        if widgets::menu_item(ui, None, name, false).clicked() && state.edit(Field::Script, script) {
            state.start_in(mode);
            state.notice = Some(Notice::news("Undo brings your own script back."));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_compiles_without_a_fault() {
        for (name, _, script) in EXAMPLES {
            let compiled = crate::Compiler::new().compile(script);
            assert_eq!(compiled.diagnostics, [], "{name}");
            assert_eq!(compiled.program.len(), script.lines().count() - 1, "{name}");
        }
    }
}
