//! The colours of voices.

/// Okabe and Ito's eight colours, which stay apart under each kind of colour blindness. The most
/// distinct come first; the yellow is darkened and the black lightened, to suit thin marks.
pub(crate) const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#4a4a4a", "#cfc21f"];

/// The colour of the voice at `index`.
pub(crate) fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// The opacity of a note of `velocity`.
pub(crate) fn shade(velocity: f64) -> f64 {
    0.15 + 0.85 * velocity / 127.0
}
