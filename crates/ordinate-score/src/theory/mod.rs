//! Music theory as plain values: intervals, chords, numerals, voicings, sets and rows.
