//! Editing a whole score.
