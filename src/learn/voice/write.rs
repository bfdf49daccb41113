//! Writes a learned voice as a rule file.

use super::base::{self, Base};
use super::liveliness::Corrections;
use super::melody::Fitted;
use super::model::Model;
use super::questions::{self, Questions, SETS, class_of, labelled_phonemes};
use super::regression::{Regression, Shift};
use super::sounds::Course;
use crate::analysis::copy::contrast;
use crate::motion::courses::{METHOD, MIDDLE, Quantity, SPANS};
use crate::program::Track;
use crate::rules::COURSE_SUFFIXES;

pub const SECTION_MARK: &str = "# ---- ";
pub const CLOSING_HEADING: &str =
    "# ---- The speaker's range of pitch and contrast of spectrum, which averages lack, and the usual level";
const GUIDE: &str = "\
# The tables give each phoneme's courses, and every learned rule adds to them in one context, so their order
# does not matter. `f2 += [a b c d e]` changes the five points of a course, from its start to its end. After a rule
# comes the number of sounds that it was learned from. courses.rules describes the values.";

pub struct Voice<'a> {
    pub heading: &'a str,
    pub own_key: u8,
    pub melody: &'a Fitted,
    pub questions: &'a Questions,
    pub base: Option<&'a Base>,
    pub model: &'a Model,
    /// For each labelled phoneme, what a note holds.
    pub held: &'a [Option<Vec<f32>>],
}

impl Voice<'_> {
    pub fn rule_file(&self, corrections: &Corrections) -> String {
        let mut lines: Vec<String> =
            self.heading.lines().map(|line| format!("# {line}").trim_end().to_owned()).collect();
        lines.push(format!("#\n{GUIDE}\nmethod {METHOD}\nuse {METHOD}\n"));
        lines.push(format!("var own_key = {} in 0..127  # The MIDI key that `say` speaks about", self.own_key));
        lines.push(self.melody.declarations(corrections.pitch_median, corrections.pitch_factor));
        lines.push(SETS.to_owned());
        if let Some((base, factors)) = self.base.zip(self.model.factors.as_ref()) {
            lines.push(format!(
                "{}{SECTION_MARK}Up to here is `{}`. The rest makes it this speaker\n",
                base.text, base.name
            ));
            lines.push(base::scaling_rules(factors));
        }
        for regression in &self.model.regressions {
            lines.push(format!("{SECTION_MARK}{}\n", regression.title));
            let tabled = regression.courses.clone().filter(|_| !regression.table.is_empty());
            tabled.for_each(|course| lines.extend(self.table(regression, course)));
            let mut rules: Vec<_> = regression.shifts.iter().filter_map(|shift| self.rule(regression, shift)).collect();
            // Rules with one focus are quicker to apply together.
            rules.sort();
            lines.extend(rules.into_iter().map(|(.., rule)| rule));
            lines.push(String::new());
        }
        lines.join("\n") + &closing_rules(corrections)
    }

    fn table(&self, regression: &Regression, course: usize) -> Vec<String> {
        let quantity = Quantity::ALL.get(course).copied();
        let is_held = quantity.is_some_and(|quantity| quantity != Quantity::Track(Track::Pitch));
        let names: Vec<String> = match quantity {
            Some(quantity) => {
                let suffixes = COURSE_SUFFIXES.into_iter().chain(is_held.then_some("_held"));
                suffixes.map(|suffix| format!("{}{suffix}", quantity.name())).collect()
            }
            None => SPANS.map(str::to_owned).into(),
        };
        let mut lines = vec![format!("table {}", names.join(" "))];
        for (index, phoneme) in labelled_phonemes().enumerate() {
            let points = regression.table[index][course - regression.courses.start];
            let middle = if quantity.is_some() { points[MIDDLE] } else { 0.0 };
            let cell = |(point, number): (usize, f32)| match point {
                MIDDLE => value(quantity, number),
                _ => change(quantity, number - middle),
            };
            let held = self.held[index].as_ref().and_then(|held| held.get(course)).unwrap_or(&middle);
            let cells = points.into_iter().enumerate().map(cell).chain(is_held.then(|| value(quantity, *held)));
            lines.push(format!("  {} {}", class_of(phoneme), cells.collect::<Vec<_>>().join(" ")));
        }
        lines.push("end\n".to_owned());
        lines
    }

    /// Its focus, its rank among the rules of that focus, and its text; or none if it rounds to nothing.
    fn rule(&self, regression: &Regression, shift: &Shift) -> Option<(String, usize, String)> {
        let courses = regression.courses.clone().zip(&shift.courses);
        let held =
            courses.clone().filter(|_| shift.is_tabled).filter_map(|(course, points)| held_action(course, points));
        let actions: Vec<String> = courses.flat_map(|(course, points)| actions(course, points)).chain(held).collect();
        let answers = shift.answers.iter().map(|&(question, yes)| (&self.questions.list[usize::from(question)], yes));
        let text = format!("{}  # {}", questions::rule(answers.clone(), &actions.join(", ")), shift.sounds);
        (!actions.is_empty()).then(|| (questions::focus(answers), usize::MAX - shift.sounds, text))
    }
}

fn closing_rules(corrections: &Corrections) -> String {
    let pitch = COURSE_SUFFIXES.map(|suffix| format!("pitch{suffix} *= {}", rounded(corrections.pitch_factor, 2)));
    let narrow = |(track, factor): (Track, f32)| format!("{} *= {}", Quantity::Track(track).name(), rounded(factor, 2));
    format!(
        "\n{CLOSING_HEADING}\n\n\
        [] -> {}\n[] -> level += {}\nuse learned\n[sonorant] -> {}\n",
        pitch.join(", "),
        rounded(corrections.level_db, 1),
        contrast::width_factors(corrections.narrowing).map(narrow).collect::<Vec<_>>().join(", "),
    )
}

fn actions(course: usize, points: &Course) -> Vec<String> {
    let quantity = Quantity::ALL.get(course).copied();
    let (changes, none) = (points.map(|number| change(quantity, number)), change(quantity, 0.0));
    match quantity {
        None => SPANS
            .iter()
            .zip(changes)
            .filter(|(_, ms)| *ms != none)
            .map(|(name, ms)| format!("{name} += {ms}"))
            .collect(),
        Some(_) if changes.iter().all(|change| *change == none) => Vec::new(),
        Some(it) => vec![format!("{} {} [{}]", it.name(), if it.is_scaled() { "*=" } else { "+=" }, changes.join(" "))],
    }
}

/// A note's spectrum moves as the middle of its phoneme does. Its level and its voice are the same for every speaker.
fn held_action(course: usize, points: &Course) -> Option<String> {
    let quantity =
        Quantity::ALL.get(course).copied().filter(|it| matches!(it, Quantity::Track(it) if *it != Track::Pitch))?;
    let (amount, operator) = (change(Some(quantity), points[MIDDLE]), if quantity.is_scaled() { "*=" } else { "+=" });
    (amount != change(Some(quantity), 0.0)).then(|| format!("{}_held {operator} {amount}", quantity.name()))
}

fn value(quantity: Option<Quantity>, number: f32) -> String {
    if quantity.is_some_and(Quantity::is_scaled) { rounded(number.exp(), 0) } else { change(quantity, number) }
}

/// An offset or a factor, to as many decimals as can matter. With no quantity, it is a span.
fn change(quantity: Option<Quantity>, number: f32) -> String {
    match quantity {
        Some(quantity) if quantity.is_scaled() => rounded(number.exp().max(0.01), 2),
        Some(Quantity::Track(Track::Pitch)) => rounded(number, 2),
        Some(Quantity::Track(track)) if track.is_gain() => rounded(number, 1),
        Some(Quantity::Level) | None => rounded(number, 1),
        Some(_) => rounded(number, 0),
    }
}

fn rounded(number: f32, decimals: i32) -> String {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    ((f64::from(number) * scale).round() / scale + 0.0).to_string()
}
