//! Seeded random rules and phrases, over few enough sounds that they often meet.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::rules::situation::Situation;

pub fn class() -> impl Strategy<Value = String> {
    let plain = || {
        let classes =
            ["[vowel]", "[consonant]", "[]", "[voiced]", "[!nasal]", "{T AH}", "AH", "N", "[silence]", "[stop]"];
        select(classes.map(String::from).to_vec())
    };
    let situated =
        || (select(&["", "!"][..]), select(Situation::NAMED)).prop_map(|(sign, (name, _))| format!("[{sign}{name}]"));
    let combined = (plain(), select(&["+", "-", "&"][..]), prop_oneof![plain(), situated()])
        .prop_map(|(left, operator, right)| format!("({left} {operator} {right})"));
    prop_oneof![5 => plain(), 1 => situated(), 2 => combined]
}

/// Any number of `/ left _ right` and `unless left _ right`.
pub fn contexts() -> impl Strategy<Value = String> {
    let side = || {
        let sound = (class(), select(&["", "", "", "", "", "", "?", "*"][..])).prop_map(|(class, count)| class + count);
        let gap = select(&[".", "|", "||", "!.", "!|", "!||"][..]).prop_map(String::from);
        vec(prop_oneof![3 => sound, 1 => gap], 0..3).prop_map(|elements| elements.join(" "))
    };
    let context = || {
        (select(&["/", "/", "/", "/", "unless"][..]), side(), side())
            .prop_map(|(word, left, right)| format!(" {word} {left} _ {right}"))
    };
    prop_oneof![2 => Just(String::new()), 6 => context(), 1 => (context(), context()).prop_map(|(a, b)| a + &b)]
}

/// A rule with actions whose order matters.
pub fn action_rule() -> impl Strategy<Value = String> {
    let actions = [
        "f1 := 400",
        "f1 += 35",
        "f1 *= 1.1, f2 -= 90",
        "f2 := f1 * 3",
        "f2 := table(1).f2",
        "f1 := current(-1).f2 / 4",
        "f1 /= current(1).f1 / 500",
    ];
    (class(), select(actions.to_vec()), contexts())
        .prop_map(|(focus, action, contexts)| format!("{focus} -> {action}{contexts}"))
}

pub fn edit_rule() -> impl Strategy<Value = String> {
    let substitution = (class(), select(&["0", "N", "AH", "T S", "IY AH", "PAUSE"][..]));
    let insertion = (Just("0".to_owned()), select(&["T", "AH", "N IY"][..]));
    (prop_oneof![3 => substitution, 1 => insertion], contexts())
        .prop_map(|((focus, symbols), contexts)| format!("{focus} -> {symbols}{contexts}"))
}

pub fn file(most_rules: usize) -> impl Strategy<Value = String> {
    vec(prop_oneof![5 => action_rule(), 1 => edit_rule()], 2..=most_rules).prop_map(|lines| lines.join("\n"))
}

/// In the notation of [`super::phrase`].
pub fn phrase() -> impl Strategy<Value = String> {
    let margin = || vec(select(&["T", "N", "S", "D"][..]), 0..3).prop_map(|sounds| sounds.join(" "));
    let nucleus = select(&["AH0", "AH0", "AH1", "IY1", "IY2", "AH3", "IY4", "N1", "_"][..]);
    let after = select(&[".", ".", ".", "|", "|", "~ |", "* |", "||", ",", ";", "?"][..]);
    vec((margin(), nucleus, margin(), after), 1..12).prop_map(|syllables| {
        syllables.iter().map(|(onset, nucleus, coda, after)| format!("{onset} {nucleus} {coda} {after} ")).collect()
    })
}
