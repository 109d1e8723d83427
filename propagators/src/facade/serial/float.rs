//! A float that survives any format.

use std::fmt;

use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Never NaN once read. In a format for people it is a string, since JSON has no infinities and
/// many of its parsers, `serde_json`'s default among them, may be off in the last bit.
#[derive(Clone, Copy)]
pub(super) struct Float(pub f64);

impl Float {
    pub fn finite<E: Error>(self) -> Result<f64, E> {
        match self.0 {
            value if value.is_finite() => Ok(value),
            value => Err(E::invalid_value(Unexpected::Float(value), &"a finite number")),
        }
    }
}

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_nan() {
            Err(serde::ser::Error::custom("NaN is not a number"))
        } else if serializer.is_human_readable() {
            // `Debug` gives the shortest decimal that reads back as the same float.
            serializer.collect_str(&format_args!("{:?}", self.0))
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(FloatVisitor)
        } else {
            deserializer.deserialize_f64(FloatVisitor)
        }
    }
}

struct FloatVisitor;

impl Visitor<'_> for FloatVisitor {
    type Value = Float;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"a float, such as "0.1" or "-inf""#)
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Float, E> {
        if value.is_nan() { Err(E::custom("NaN is not a number")) } else { Ok(Float(value)) }
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Float, E> {
        whole(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Float, E> {
        whole(value.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Float, E> {
        let shown = || crate::model::explain::clipped(text, 40, false);
        match text.parse::<f64>() {
            Ok(value) if value.is_infinite() && text.contains(|it: char| it.is_ascii_digit()) => {
                Err(E::custom(format_args!("{} is too large for a float", shown())))
            }
            Ok(value) => self.visit_f64(value),
            Err(_) => Err(E::invalid_value(Unexpected::Str(&shown()), &self)),
        }
    }
}

fn whole<E: Error>(value: i128) -> Result<Float, E> {
    match value as f64 {
        float if float as i128 == value => Ok(Float(float)),
        _ => Err(E::custom(format_args!("no float is exactly {value}"))),
    }
}
