//! A count or an index in JSON or YAML. Converters write these as `4.0` too.

use serde::Deserialize;

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "f64", bound = "T: TryFrom<i64>")]
pub struct Whole<T>(pub T);

impl<T: TryFrom<i64>> TryFrom<f64> for Whole<T> {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        if number.fract() != 0.0 {
            return Err(format!("{number} is not a whole number"));
        }
        T::try_from(number as i64).map(Self).map_err(|_| format!("{number} is out of range"))
    }
}
