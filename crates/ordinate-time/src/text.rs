//! Serde for the types that are stored as their text.

/// Implements `Serialize` through `Display` and `Deserialize` through `FromStr`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = <String as serde::Deserialize>::deserialize(deserializer)?;
                text.parse().map_err($crate::text::refusal)
            }
        }
    };
}
pub(crate) use serde_as_text;

/// `error` as a deserialiser's own, on one line.
pub(crate) fn refusal<E: serde::de::Error>(error: ordinate_report::Error) -> E {
    let messages: Vec<&str> = error.problems().iter().map(|problem| problem.message()).collect();
    E::custom(messages.join("; "))
}
