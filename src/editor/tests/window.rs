use egui::{ViewportCommand, vec2};

use super::*;
use crate::editor::guard::Guard;
use crate::editor::parameter_panel;
use crate::editor::sizes::SMALLEST_SIZE;
use crate::phoneme::Phoneme;
use crate::plugin::rig::Gesture;
use crate::plugin::{Link, WindowSize};

const PAGES: [&str; 4] = ["Phonemes", "Pronunciations", "Rules", "Script"];

#[test]
fn an_idle_window_asks_for_no_frames_on_any_page_even_with_a_caret() {
    let mut user = User::with_script("Hello.");
    user.click("Play");
    user.hears(2.0);
    user.wait();
    for (page, text) in PAGES.into_iter().zip(["Script text", "Pronunciations text", "Rules text", "Script text"]) {
        user.click(page);
        user.click(text);
        assert_eq!(user.repaint_delay(), Duration::MAX, "{page}");
    }
}

#[test]
fn every_control_on_every_page_has_a_name() {
    let mut user = User::open(Rig::default(), FIRST_SIZE);
    user.click_first_word();
    for opener in PAGES.into_iter().chain(["Export WAV"]) {
        user.click(opener);
        let controls = user.harness.query_all_by(|node| egui::accessibility::is_input(node.role()));
        let names: Vec<_> = controls.map(|node| egui_kittest::kittest::NodeT::accesskit_node(&node).label()).collect();
        assert!(
            names.len() > 50 && names.iter().all(|name| name.as_ref().is_some_and(|name| !name.is_empty())),
            "{opener}"
        );
    }
}

#[test]
fn the_fonts_hold_all_of_ipa() {
    let user = User::with_script("");
    let letters = ('\u{250}'..='\u{2af}').chain("ˈˌːθðŋæç".chars());
    let all: String = letters.chain(Phoneme::ALL.into_iter().flat_map(|phoneme| phoneme.ipa().chars())).collect();
    for font in [theme::SCRIPT, theme::CODE, theme::strong(theme::BODY)] {
        assert!(user.harness.ctx.fonts_mut(|fonts| fonts.has_glyphs(&font, &all)), "{font:?}");
    }
}

#[test]
fn the_size_and_the_zoom_are_saved_with_the_project() {
    let mut user = User::open(Rig::default(), vec2(900.0, 600.0));
    user.click("Zoom");
    user.click("150%");
    let reopened = Rig::default();
    reopened.restore(&user.rig.save());
    let size = user.harness.ctx.viewport_rect().size();
    assert_eq!(reopened.shared.window_size(), Some(WindowSize { width: size.x, height: size.y, zoom: 1.5 }));
}

#[test]
fn closing_in_the_middle_of_a_drag_ends_the_gesture() {
    let mut user = User::with_script("Hello.");
    user.harness.state_mut().state.link.drag(parameter_panel::parameter("rate"), 2.0);
    let User { harness, rig, .. } = user;
    drop(harness);
    assert_eq!(rig.take_gestures().last(), Some(&Gesture::End("Rate".into())));
}

#[test]
fn the_window_asks_for_the_keyboard_when_a_click_ends_and_not_before() {
    let mut user = User::with_script("Hello.");
    let place = user.place_of("Script text");
    let asks = [true, false].map(|is_down| {
        user.press(place, is_down);
        user.commands().contains(&ViewportCommand::Focus)
    });
    assert_eq!(asks, [false, true]);
}

#[test]
fn the_hosts_shortcut_for_quitting_leaves_the_window_alone() {
    let mut user = User::with_script("Hello.");
    let modifiers = Modifiers::COMMAND;
    user.harness.event(Event::Key { key: Key::Q, physical_key: None, pressed: true, repeat: false, modifiers });
    user.harness.step();
    assert!(!user.commands().contains(&ViewportCommand::Close));
}

#[test]
fn a_damaged_project_that_is_restored_under_an_open_window_is_reported_once() {
    let mut user = User::with_script("Mine.");
    user.rig.restore(&[("script".to_owned(), "\"cut sho".to_owned())].into());
    user.wait();
    assert!(user.sees("The saved script could not be read"));
    user.click("Dismiss");
    assert!(!user.sees("The saved script could not be read"));
}

#[test]
fn a_panic_stays_in_the_window_which_can_start_again() {
    let (rig, folder) = (Rig::default(), tempfile::tempdir().unwrap());
    let links: std::sync::Mutex<Vec<Option<Link>>> = vec![Some(rig.link()), None].into();
    let guard = Guard::new(move || {
        let link = links.lock().unwrap().pop().flatten();
        View::new(link.expect("a fault in the window"), Histories::default(), system(&folder))
    });
    let mut harness = harness(FIRST_SIZE, guard, |ui, guard| guard.ui(ui));
    harness.step();
    harness.get_by_label("Start the window again").click();
    harness.run_steps(2);
    assert_eq!(harness.get_by_label("Script text").value().as_deref(), Some(&*rig.link().text(Field::Script)));
}

/// Seeded clicks, drags and keys all over the window, with awkward text, at awkward sizes.
#[test]
fn random_use_never_panics() {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, TestRunner};

    let scripts = [
        "",
        "é\u{301}\t{AA1<1> _<5>} /ə/ 1,984.5 *fi*\r\n\n@bar=2 la- _\n@model=x",
        "[:dial 12][dah<300,20>\n_<9>ey<10,300>]",
        "W-IY-STR3-SPACE-S-OW-END\nHH AH0 | Q",
    ];
    let sizes = [vec2(120.0, 110.0), SMALLEST_SIZE, FIRST_SIZE];
    let pieces = ["{", "}", "[", "/", "\n", " a", "<9>", "ʃ", "日", "#", "var v = 1 in 1..1\n", "12"];
    let action = (0.0..1.0f32, 0.0..1.0f32, -80.0..80.0f32, 0..3 * pieces.len());
    let strategy = (0..scripts.len(), 0..sizes.len(), 0..PAGES.len(), prop::collection::vec(action, 30));
    let config = Config { max_shrink_iters: 0, ..crate::testing::seeded(12) };
    let outcome = TestRunner::new(config).run(&strategy, |(script, size, page, actions)| {
        let mut user = User::with_script(scripts[script]);
        user.harness.ctx.set_missing_glyph_policy(Default::default());
        user.click(PAGES[page]);
        user.harness.set_size(sizes[size]);
        for (x, y, distance, piece) in actions {
            // Clear of a dialog's Save button, which could write anywhere.
            let from = Pos2::new(x * 0.55 * sizes[size].x, 90.0 + y * sizes[size].y);
            user.press(from, true);
            user.press(from + Vec2::splat(distance * (piece % 2) as f32), false);
            match pieces.get(piece) {
                Some(&text) => user.harness.event(Event::Paste(text.into())),
                None if piece % 7 == 0 => user.harness.key_press_modifiers(Modifiers::COMMAND, Key::Z),
                None => drop(user.hears(0.05)),
            }
            user.harness.step();
            prop_assert_eq!(&*user.harness.state().state.text(Field::Script), user.script());
        }
        Ok(())
    });
    outcome.unwrap();
}
