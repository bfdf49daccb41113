//! Velocity, wheels, pressure and the parameters of the voice.

use crate::{Event, Notes};

use super::RATE;
use super::chords::sounding;
use super::measure::{assert_key, bands_db, key_of, level_db};
use super::models::under_each_model;
use super::show::Show;
use super::speech::drone;

under_each_model!(
    velocity_matters_as_much_as_dynamics_says,
    gain_volume_and_pressure_change_the_level,
    full_breath_leaves_no_harmonics_and_effort_brightens,
);

fn settled_db(show: Show) -> f64 {
    level_db(show.run(0.5).between(0.3, 0.5))
}

fn strike(channel: u8, key: u8, id: Option<i32>, velocity: f32) -> Event {
    Event::NoteOn { channel, key, id, velocity }
}

fn velocity_matters_as_much_as_dynamics_says() {
    let range_db = |dynamics| {
        let at = |velocity| settled_db(drone().set("dynamics", dynamics).event(0.0, strike(0, 45, None, velocity)));
        at(1.0) - at(0.5)
    };
    assert!(range_db(0.0) == 0.0 && range_db(0.5) > 5.0 && range_db(1.0) > 10.0);
}

fn gain_volume_and_pressure_change_the_level() {
    let held = drone().hold(0.0, 45);
    let change_db = |show: Show| settled_db(show) - settled_db(held.clone());
    assert!((change_db(held.clone().automate(0.1, "gain", -12)) + 12.0).abs() < 0.01);
    assert!((change_db(held.clone().controller(0.1, 11, 0.5)) + 12.04).abs() < 0.01);
    assert_eq!(change_db(held.clone().controller(0.05, 11, 0.5).controller(0.1, 121, 0.0)), 0.0);
    assert!(change_db(held.clone().event(0.1, Event::ChannelPressure { channel: 0, amount: 1.0 })) > 2.0);
    assert!(change_db(held.clone().event(0.1, Event::Pressure { notes: Notes::key(0, 45), amount: 1.0 })) > 2.0);
    assert_eq!(change_db(held.clone().event(0.1, Event::Pressure { notes: Notes::key(0, 46), amount: 1.0 })), 0.0);
}

#[test]
fn the_mod_wheel_adds_vibrato() {
    let heard = drone().set("vibrato_rate", 1).hold(0.0, 60).controller(0.0, 1, 1.0).run(1.0);
    assert!(key_of(heard.between(0.23, 0.3)) > 60.9 && key_of(heard.between(0.73, 0.8)) < 59.1);
}

#[test]
fn tuning_and_mpe_bends_move_only_their_own_note() {
    let pair = Show::song("{UW1}").set("voices", 2);
    let pair = pair.event(0.0, strike(1, 55, Some(7), 0.8)).event(0.0, strike(2, 60, Some(8), 0.8));
    let keys = |show: Show| sounding(show.run(1.5).between(0.5, 1.5), &[55, 57, 59, 60, 62, 64]);
    let by_id = Notes { id: Some(8), ..Notes::ALL };
    assert_eq!(keys(pair.clone().event(0.1, Event::Tuning { notes: by_id, semitones: 4.0 })), [55, 64]);

    let bent = pair.set("mpe", "on").event(0.1, Event::Bend { channel: 1, amount: 2.0 / 48.0 });
    assert_eq!(keys(bent.clone()), [57, 60]);
    assert_eq!(keys(bent.event(0.2, Event::Bend { channel: 0, amount: 1.0 })), [59, 62]);
}

#[test]
fn under_studio_timing_automation_stays_with_the_notes() {
    let heard = Show::song("{AA1}").hold(0.0, 60).automate(1.0, "pitch", 5).run(1.3);
    assert_key(heard.between(0.9, 1.0), 60.0);
    assert_key(heard.between(1.06, 1.16), 65.0);
}

fn full_breath_leaves_no_harmonics_and_effort_brightens() {
    let bands = |id, value, bands: [(f64, f64); 2]| {
        let levels = bands_db(drone().set(id, value).hold(0.0, 57).run(2.2).between(0.2, 2.2), RATE, bands);
        levels[0] - levels[1]
    };
    let (harmonic, beside) = ((645.0, 675.0), (675.0, 705.0));
    assert!(bands("breath", 0, [harmonic, beside]) > 20.0 && bands("breath", 1, [harmonic, beside]).abs() < 5.0);
    let (high, low) = ((2000.0, 4000.0), (100.0, 1000.0));
    assert!(bands("effort", 1, [high, low]) > bands("effort", 0, [high, low]) + 6.0);
}

#[test]
fn an_event_that_is_not_a_number_is_ignored() {
    let held = drone().hold(0.0, 45);
    let upset = held.clone().event(0.1, Event::Bend { channel: 0, amount: f32::NAN });
    assert_eq!(upset.event(0.1, strike(0, 50, None, f32::INFINITY)).run(0.3).left, held.run(0.3).left);
}
