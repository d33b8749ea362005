//! How late the messages of an endless piece leave, and what share of a core it takes.
//!
//! `cargo bench -p ordinate-live [-- SECONDS]` plays for 20 seconds, or as long as is asked.

use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use ordinate::prelude::*;
use ordinate_live::{Player, Port};

/// The seconds in a sixteenth note, on which every note starts and ends.
const STEP: f64 = 0.125;

fn quartet() -> Piece {
    let line = |(name, low): (&str, i64)| {
        let notes = generate().pitch(integers(low, low + 18)).duration(choice("1/16 1/8 1/4"));
        voice(name).control(control("pan", integers(0, 127))).then(notes)
    };
    [("S", 67), ("A", 60), ("T", 52), ("B", 40)].map(line).into_iter().fold(piece(""), Piece::voice)
}

/// The seconds that this process has run on a core, where the system tells.
fn busy_seconds() -> Option<f64> {
    let threads = fs::read_dir("/proc/self/task").ok()?.flatten();
    let nanoseconds = threads.filter_map(|thread| {
        fs::read_to_string(thread.path().join("schedstat"))
            .ok()?
            .split(' ')
            .next()?
            .parse::<f64>()
            .ok()
    });
    Some(nanoseconds.sum::<f64>() / 1e9)
}

fn median(values: &[f64]) -> f64 {
    percentile(values, 50)
}

fn percentile(values: &[f64], percent: usize) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) * percent / 100]
}

fn main() -> ordinate::Result<()> {
    let seconds = env::args().find_map(|argument| argument.parse().ok()).unwrap_or(20);
    let (out, sent) = mpsc::channel();
    let port = Port::from_fn(move |bytes| {
        let _ = out.send((Instant::now(), bytes[0] & 0xF0 == 0x90));
        Ok(())
    });
    let playing = Player::new().port(port).start(quartet())?;
    let origin = playing.origin();
    thread::sleep(Duration::from_secs(seconds));
    let (busy, sent) = (busy_seconds(), sent.try_iter().collect::<Vec<_>>());
    playing.stop()?;

    // Each strike is held to the time that the stream gives its note, and any other message to its step.
    let mut notes = quartet().stream()?.flatten();
    let late = sent.iter().map(|&(moment, is_strike)| {
        let seconds = (moment - origin).as_secs_f64();
        let due = is_strike.then(|| notes.next()).flatten().map(|note| note.start());
        1e3 * (seconds - due.unwrap_or((seconds / STEP).floor() * STEP))
    });
    let late: Vec<f64> = late.collect();
    let tenth = late.len() / 10;
    println!("{} messages in {seconds} s", late.len());
    let [middle, most, all] = [50, 99, 100].map(|percent| percentile(&late, percent));
    println!(
        "late by a median of {middle:.3} ms; 99% by at most {most:.3} ms; all by at most {all:.3} ms"
    );
    let [first, last] = [&late[..tenth], &late[late.len() - tenth..]].map(median);
    println!("the median is {first:.3} ms in the first tenth, and {last:.3} ms in the last");
    busy.into_iter().for_each(|busy| println!("{:.2}% of a core", 100.0 * busy / seconds as f64));
    Ok(())
}
