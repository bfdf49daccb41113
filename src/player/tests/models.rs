//! Runs a test under the model of the classic synthesizer and under both learned voices.

use std::cell::Cell;

use crate::compile::DEFAULT_MODEL;
use crate::motion::courses;
use crate::rules;

thread_local!(static MODEL: Cell<&'static str> = const { Cell::new(DEFAULT_MODEL) });

/// The model of the test that is running.
pub fn current() -> &'static str {
    MODEL.get()
}

/// The test has its own thread, so that no later one inherits its model.
pub fn run_under(model: &'static str, test: fn()) {
    let thread = std::thread::spawn(move || {
        MODEL.set(model);
        test();
    });
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

/// Rules that leave a voiced sound only its pulses.
pub fn no_noise() -> &'static str {
    match rules::model(current()).unwrap().method() {
        courses::METHOD => {
            "[] -> frication := 0, crossover := 1e6\n\
             [vowel] -> voiced := 1000"
        }
        _ => "[] -> aspiration := 0",
    }
}

/// Makes three tests of a function: `name::natural`, `name::natural_woman` and `name::modern`.
macro_rules! under_each_model {
    ($($test:ident),+ $(,)?) => {$(
        mod $test {
            $crate::player::tests::models::under_each_model!(@ $test: natural natural_woman modern);
        }
    )+};
    (@ $test:ident: $($model:ident)+) => {$(
        #[test]
        fn $model() {
            $crate::player::tests::models::run_under(stringify!($model), super::$test);
        }
    )+};
}
pub(super) use under_each_model;
