//! Fits an utterance's envelopes again, starting from those that the rules so far predict.

use super::model::Model;
use super::sounds::{self, REACH_MS};
use super::speech::Speech;
use crate::motion::courses::{Point, path};

/// The utterance's points after that. `yeses` has the answers for each of its segments.
pub fn points(speech: &Speech, spectra: &Model, yeses: &[Vec<u16>]) -> Vec<Point> {
    let courses = yeses.iter().enumerate().map(|(index, yeses)| spectra.predict(yeses, speech.bases.get(index)));
    let of_sounds: Vec<Point> = courses.flat_map(|courses| sounds::points_of(&courses)).collect();
    let mut predicted = vec![of_sounds[0]; speech.points.len()];
    path::trace(
        &speech.edges,
        |_| REACH_MS,
        |frame, between| {
            predicted[frame] = of_sounds[between.first].blend(&of_sounds[between.second], between.share);
        },
    );
    let mut points = speech.points.clone();
    speech.spectra.refit(&mut points, &predicted);
    points
}
