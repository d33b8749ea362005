//! Music for a game: it never ends, follows the player's danger, and is pulled a frame at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use ordinate::StreamedNote;
use ordinate::prelude::*;

const FRAMES_A_SECOND: u32 = 60;

/// An endless piece, whose drums play more as `danger` rises from 0 to 100.
fn compose(danger: &Arc<AtomicU8>) -> Piece {
    let danger = Arc::clone(danger);
    let drums = generate()
        .duration("1/16")
        .pitch(cycle("kick hat snare hat"))
        .strike(of_step(move |_| f64::from(danger.load(Relaxed)) / 100.0));
    let tune = generate()
        .duration(choice("1/8 1/4 1/2"))
        .scale("A minor")
        .pitch(uniform(A4, A5))
        .rule(leap(4));
    let bass = repeat(forever()).then(notes("A2 F2 G2 E2").durations("1"));
    piece("Dungeon")
        .voice(voice("Flute").instrument("flute").then(tune))
        .voice(voice("Bass").instrument("cello").then(bass))
        .voice(voice("Drums").instrument("drums").then(drums))
}

/// Runs the game for so many `seconds`, and hands each note to `sound` in the frame where it starts.
pub(crate) fn run(seconds: u32, mut sound: impl FnMut(&StreamedNote)) -> ordinate::Result<()> {
    let danger = Arc::new(AtomicU8::new(0));
    let mut notes = compose(&danger).stream()?.peekable();
    for frame in 0..seconds * FRAMES_A_SECOND {
        let now = f64::from(frame) / f64::from(FRAMES_A_SECOND);
        danger.store(if now < 10.0 { 10 } else { 90 }, Relaxed);
        while let Some(note) = notes.next_if(|it| !matches!(it, Ok(note) if note.start() > now)) {
            sound(&note?);
        }
    }
    Ok(())
}

fn main() -> ordinate::Result<()> {
    run(20, |note| {
        println!("{:6.2} s  {:5}  {}", note.start(), note.voice(), note.note().pitch().name())
    })
}
