//! Questions about the notes of a score.
