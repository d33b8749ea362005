//! How soon an endless piece gives its first note, and how much memory it takes as it goes on.

use std::time::Instant;

use ordinate_chance::sources::*;
use ordinate_compose::*;
use ordinate_report::Result;

fn endless() -> Piece {
    let line = |low: i32| {
        generate()
            .duration(choice("1/8 1/4 [1/12 1/12 1/12]"))
            .scale("C major")
            .pitch(uniform(low, low + 24))
    };
    let riff = phrase("riff").then(notes("C3 G3 E3 G3").durations("1/8"));
    piece("Endless")
        .voice(voice("Ruled").then(line(72).duration("1/2").rule(leap(5)).rule(above("Free"))))
        .voice(voice("Free").then(line(48).velocity(integers(40, 100))))
        .voice(
            voice("Riff")
                .swing("2/3")
                .then(play(riff).transpose(choice([0, 5, 7])).repeat(forever())),
        )
        .voice(
            voice("Own clock")
                .tempo(90)
                .then(repeat(forever()).then(line(36).count(5)).then(rest("1/4"))),
        )
}

/// The most memory that the process has held, where the system tells.
fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap_or("unknown")
        .trim()
        .to_owned()
}

fn main() -> Result<()> {
    let (start, mut given) = (Instant::now(), 0);
    let mut notes = endless().stream()?;
    for count in [1, 1_000_000, 20_000_000] {
        notes.by_ref().take(count - given).try_for_each(|note| note.map(drop))?;
        given = count;
        println!("{count:>8} notes: {:>10.2?}, peak memory {}", start.elapsed(), peak_memory());
    }
    Ok(())
}
