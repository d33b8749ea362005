//! Notes one at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use ordinate_report::ErrorKind;

use crate::invent::Inventor;
use crate::support::*;

fn streamed(piece: &Piece, count: usize) -> Vec<StreamedNote> {
    piece.stream().unwrap().take(count).collect::<Result<_, _>>().unwrap()
}

fn written(notes: &[StreamedNote]) -> Vec<Note> {
    notes.iter().map(|note| *note.note()).collect()
}

#[test]
fn a_stream_gives_the_notes_and_the_seconds_of_a_render() {
    let mut compared = 0;
    for seed in 0..400 {
        let piece = Inventor::new(seed).piece();
        let Ok(score) = piece.render() else {
            assert!(
                piece.stream().and_then(Iterator::collect::<Result<Vec<_>, _>>).is_err(),
                "seed {seed}"
            );
            continue;
        };
        let (ensemble, tempo) = (score.ensemble(), score.performed_tempo());
        let mut expected = Vec::new();
        for (index, part) in score.parts().iter().enumerate() {
            for sound in ensemble.notes(part) {
                let seconds = [sound.start(), sound.end()].map(|time| tempo.seconds(time));
                expected.push((index, *sound.note(), seconds, sound.velocity()));
            }
        }
        let order = |it: &(usize, Note, _, _)| (it.1.onset(), it.0, it.1.pitch());
        expected.sort_by_key(order);
        let stream = streamed(&piece, usize::MAX);
        assert_eq!(stream.len(), expected.len(), "seed {seed}");
        for (note, (index, wanted, [start, end], velocity)) in stream.iter().zip(expected) {
            assert_eq!(
                (note.voice_index(), *note.note(), note.velocity()),
                (index, wanted, velocity),
                "seed {seed}"
            );
            assert!(
                (note.start() - start).abs() + (note.end() - end).abs() < 1e-9,
                "seed {seed}: {note:?}"
            );
        }
        compared += 1;
    }
    assert!(compared > 300, "{compared}");
}

#[test]
fn an_endless_piece_opens_as_a_cut_one_does() {
    let motif = phrase("motif").then(notes("C4 E4 G4").durations("1/8"));
    let endless: [Music; 4] = [
        generate().pitch(uniform(C4, C6)).duration(choice("1/8 1/12")).into(),
        play(&motif).transpose(choice([0, 5, 7])).repeat(forever()).into(),
        repeat(forever())
            .then(generate().count(3).pitch(integers(60, 70)))
            .then(play(&motif))
            .into(),
        together().with(generate().duration(r(1, 3))).with(play(&motif).repeat(forever())).into(),
    ];
    for music in endless {
        let piece = solo(music);
        assert_eq!(written(&streamed(&piece, 200)), line(&piece.clone().length(100))[..200]);
        assert_eq!(piece.render().unwrap_err().kind(), ErrorKind::Endless);
    }
}

#[test]
fn a_stream_makes_little_more_than_it_is_asked_for() {
    let drawn = Arc::new(AtomicU64::new(0));
    let counter = Arc::clone(&drawn);
    let pitch = of_step(move |_| 60 + counter.fetch_add(1, Relaxed) % 12);
    assert_eq!(streamed(&solo(generate().count(1_000_000).pitch(pitch)), 10).len(), 10);
    assert!(drawn.load(Relaxed) <= 12);
}

#[test]
fn the_limit_on_notes_counts_only_those_that_a_stream_holds() {
    assert_eq!(streamed(&solo(generate()).max_notes(100), 5000).len(), 5000);
    let mut silent = solo(generate().pitch("rest")).max_notes(100).stream().unwrap();
    assert_eq!(silent.next().unwrap().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn endless_voices_keep_their_rules() {
    let bass = generate().duration(r(1, 2)).scale("C major").pitch(uniform(C2, C3));
    let tune = generate().scale("C major").pitch(uniform(C4, C6)).rule(leap(4)).rule(fresh(2));
    let tune = tune.rule(intervals("Bass", [0, 3, 4, 7, 8, 9]).weight(1)).rule(above("Bass"));
    let notes =
        streamed(&piece("").voice(voice("Tune").then(tune)).voice(voice("Bass").then(bass)), 3000);
    let tune: Vec<i32> =
        notes.iter().filter(|it| it.voice() == "Tune").map(|it| it.note().pitch().key()).collect();
    assert_eq!(tune.len(), 2000);
    assert!(tune.windows(3).all(|it| (1..=4).contains(&(it[2] - it[1]).abs()) && it[0] != it[2]));
}

#[test]
fn an_error_ends_a_stream_after_the_notes_before_it() {
    let climb = voice("Climb").then(generate().pitch(of_step(|step| 120 + step.number())));
    let items: Vec<_> =
        piece("").voice(voice("Drone").then(generate())).voice(climb).stream().unwrap().collect();
    let (last, notes) = items.split_last().unwrap();
    assert!(notes.len() == 16 && notes.iter().all(Result::is_ok));
    let message = last.clone().unwrap_err().to_string();
    assert!(message.contains("voice `Climb`, bar 3") && message.contains("128"), "{message}");
}

#[test]
fn music_after_the_endless_is_a_mistake() {
    let error =
        piece("").voice(voice("A").then(generate()).then(note(C4, 1))).stream().unwrap_err();
    assert!(error.to_string().contains("never start"), "{error}");
}

#[test]
fn an_abandoned_render_stops() {
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let (flag, last) = (Arc::clone(&is_abandoned), Arc::new(AtomicU64::new(0)));
    let seen = Arc::clone(&last);
    let pitch = of_step(move |step| {
        flag.store(true, Relaxed);
        seen.store(step.number(), Relaxed);
        60
    });
    assert!(solo(generate().count(10_000_000).pitch(pitch)).render_unless(&is_abandoned).is_err());
    assert!(last.load(Relaxed) < 100_000);
}
