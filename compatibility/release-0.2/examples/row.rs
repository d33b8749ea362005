//! Loops over forms and seeds: a canon on a twelve-tone row, for which the script tries a hundred
//! seeds and keeps the one with the fewest octaves between the voices.
//!
//! `cargo run --example row`

use ordinate::prelude::*;

fn main() -> ordinate::Result<()> {
    let score = compose()?;
    println!("seed {} has {} octaves", score.seed(), octaves(&score));
    score.save("row.musicxml")
}

fn canon() -> Piece {
    let rhythm = series("1/8 1/8 1/4 1/4 3/8 1/2");
    let row = phrase("row").then(generate().count(12).pitch(series(60..72)).duration(rhythm));
    let forms = [
        play(&row),
        play(&row).invert(Fs4),
        play(&row).reverse(),
        play(&row).invert(Fs4).reverse().stretch(2),
    ];
    let players = [("Oboe", 7), ("Clarinet", -2), ("Bassoon", -17)];
    let voices = (0..).zip(players).map(|(entry, (name, register))| {
        let arch = contour().segment(8, P, F).to(17, PP);
        let player = voice(name).instrument(name).at(bar(1 + entry)).dynamics(arch);
        forms.iter().fold(player, |player, form| player.then(form.clone().transpose(register)))
    });
    piece("Row").tempo(76).voices(voices)
}

/// How many pairs of notes of one pitch class sound at once.
fn octaves(score: &Score) -> usize {
    let notes: Vec<&Note> = score.parts().iter().flat_map(Part::notes).collect();
    let doubles = |a: &Note, b: &Note| {
        (a.pitch().key() - b.pitch().key()) % 12 == 0 && a.onset() < b.end() && b.onset() < a.end()
    };
    let pairs = notes.iter().enumerate().flat_map(|(k, a)| notes[..k].iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| doubles(a, b)).count()
}

pub(crate) fn compose() -> ordinate::Result<Score> {
    let mut best = canon().render()?;
    for seed in 2..=100 {
        let take = canon().seed(seed).render()?;
        if octaves(&take) < octaves(&best) {
            best = take;
        }
    }
    Ok(best)
}
