//! A score written as a spec renders to itself.

use std::fs;

use ordinate_score::marks::{Mark, Marks, Staff};
use ordinate_score::{Articulation, Clef, Control, Instrument, Note, Part, Pitch, Score, Swing};
use ordinate_time::{Contour, Curve, Meters, Ratio, Segment, Tempo, r};
use proptest::collection::{btree_map, vec};
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{render, repository};

/// Runs `test` on the same `cases` inputs every time.
pub(crate) fn seeded<S: Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value)) {
    let rng_seed = RngSeed::Fixed(1);
    let config = Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    };
    let passed = TestRunner::new(config).run(&inputs, |input| {
        test(input);
        Ok(())
    });
    passed.unwrap_or_else(|failure| match failure {
        proptest::test_runner::TestError::Fail(reason, _) => panic!("{reason}"),
        other => panic!("{other}"),
    });
}

fn plain_spec(score: &Score) -> String {
    let mut spec = Vec::new();
    assert_eq!(ordinate_spec::write(score, &mut spec), Ok(Vec::new()));
    String::from_utf8(spec).unwrap()
}

fn midi(score: &Score) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    ordinate_formats::midi::write(score, None, &mut bytes).ok().map(|_| bytes)
}

/// Writes `score` as plain notes and renders it again, which must give the same notes and the same MIDI.
fn read_back(score: &Score) -> Score {
    let spec = plain_spec(score);
    let again = render(&spec).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(again.parts().len(), score.parts().len());
    for (part, original) in again.parts().iter().zip(score.parts()) {
        assert_eq!(part.notes(), original.notes(), "{spec}");
        let page = |note: &Note| (note.line(), note.has_typed_dynamic());
        assert!(part.notes().iter().map(page).eq(original.notes().iter().map(page)), "{spec}");
        assert_eq!((part.tempo(), part.meters()), (original.tempo(), original.meters()));
    }
    assert!(midi(&again) == midi(score), "the MIDI differs:\n{spec}");
    again
}

fn time(least: i64) -> impl Strategy<Value = Ratio> {
    (least..24, select(vec![1, 4, 4, 8, 12, 20, 1920])).prop_map(|(above, below)| r(above, below))
}

fn text() -> impl Strategy<Value = String> {
    let pieces =
        ["a", "B", " ", "&", "<", "\"", "'", "笛", "\n", "\u{1}", "\u{a0}", "_x0001_", "@"];
    vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat())
}

fn contour(values: std::ops::Range<f64>) -> impl Strategy<Value = Contour<f64>> {
    let value = prop_oneof![values.clone(), values.prop_map(f64::ceil)];
    let segment =
        (weighted(0.3, time(1)), time(1), value.clone(), value.clone(), select(Curve::ALL));
    let moving = vec(segment, 1..4).prop_map(|written| {
        let mut end = Ratio::ZERO;
        let segments = written.into_iter().map(|(gap, width, origin, goal, curve)| {
            let from = end + gap.unwrap_or_default();
            end = from + width;
            Segment::new(from, end, origin, goal).unwrap().with_curve(curve).unwrap()
        });
        Contour::from_segments(segments).unwrap()
    });
    prop_oneof![moving, value.prop_map(|value| Contour::constant(value).unwrap())]
}

fn instrument() -> impl Strategy<Value = Instrument> {
    prop_oneof![4 => select(Instrument::all().collect::<Vec<_>>()), 1 => Just(Instrument::DRUMS)]
}

fn pitch() -> impl Strategy<Value = Pitch> {
    let names = vec!["C4", "B#3", "Cb4", "F##2", "E4-14c", "Eb5+50c", "60", "440Hz"];
    prop_oneof![
        select(names).prop_map(|name| name.parse().unwrap()),
        (24..100_u8).prop_map(Pitch::from_key),
        (24.0..100.0).prop_map(|semitones| Pitch::new(semitones).unwrap()),
    ]
}

fn chord() -> impl Strategy<Value = Vec<Note>> {
    let velocity = prop_oneof![Just(80), Just(49), 1..=127];
    let manner = (
        weighted(0.2, (1..30_i64, 2..30_i64)),
        weighted(0.2, -9.0..9.0),
        weighted(0.2, select(Articulation::ALL)),
        prop::bool::weighted(0.2),
        weighted(0.1, instrument()),
    );
    (time(0), time(1), vec(pitch(), 1..4), velocity, manner).prop_map(
        |(onset, duration, pitches, velocity, (gate, glide, articulation, slur, instrument))| {
            let note = |pitch| {
                Note::new(onset, duration, pitch)?
                    .with_articulation(articulation)
                    .with_slur(slur)
                    .with_instrument(instrument)
                    .with_velocity(velocity)?
                    .with_gate(gate.map_or(Ratio::ONE, |(above, below)| r(above, below)))?
                    .with_glide(glide.unwrap_or_default())
            };
            pitches.into_iter().map(|pitch| note(pitch).unwrap()).collect()
        },
    )
}

/// A chord, perhaps with marks and words. Each line has its own onsets, so that no two notes tie for a place.
fn marked_chord() -> impl Strategy<Value = Vec<Note>> {
    let words = || {
        prop_oneof![
            text(),
            select(vec!["60", "a [b]", "0.50", "1/2", "2/4", "1,5", "Ma-", "_", "C4"])
                .prop_map(String::from)
        ]
    };
    let words = || {
        words().prop_map(|text| {
            text.trim_start_matches(|c: char| c == '@' || c.is_whitespace()).to_owned()
        })
    };
    let signs = (vec(select(Mark::ALL), 0..3), vec(pitch(), 0..3), words(), words());
    let place = (weighted(0.5, select(Staff::ALL)), -5000..5000, 0..4_usize, any::<bool>());
    (chord(), weighted(0.4, (signs, place))).prop_map(|(chord, marked)| {
        let Some(((marks, grace, text, lyric), (staff, shift, line, is_typed))) = marked else {
            return chord;
        };
        let mark = |note: Note| {
            note.with_marks(note.marks() | marks.iter().copied().collect::<Marks>())
                .with_staff(staff)
                .with_line(line)
                .with_typed_dynamic(is_typed && [49, 80].contains(&note.velocity()))
                .with_onset(note.onset() + r(line as i64, 7))?
                .with_shift(f64::from(shift) / 100.0)?
                .with_grace(grace.iter().copied())?
                .with_text(&text)?
                .with_lyric(&lyric)
        };
        chord.into_iter().map(|note| mark(note).unwrap()).collect()
    })
}

fn part() -> impl Strategy<Value = Part> {
    let swing = (select(vec![r(2, 3), r(3, 5), r(1, 2)]), select(vec![r(1, 8), r(1, 16)]));
    let setup = (
        instrument(),
        weighted(0.2, 1..=9_u8),
        weighted(0.3, select(Clef::ALL)),
        weighted(0.3, swing),
    );
    let controls = btree_map(select(vec![1, 3, 7, 10, 11, 64]), contour(0.5..127.0), 0..3);
    (setup, controls, weighted(0.3, contour(0.1..150.0)), vec(marked_chord(), 0..8)).prop_map(
        |((instrument, channel, clef, swing), controls, dynamics, chords)| {
            // Rendering never gives a note the instrument that its part already has.
            let plain = |note: Note| {
                note.with_instrument(note.instrument().filter(|&own| own != instrument))
            };
            let notes = chords.concat().into_iter().map(plain).collect();
            let mut part = Part::new("")
                .with_instrument(instrument)
                .with_clef(clef)
                .with_swing(swing.map(|(ratio, unit)| Swing::new(ratio, unit).unwrap()))
                .with_dynamics(dynamics.unwrap_or_default())
                .with_channel(channel.filter(|_| !instrument.is_drums()))
                .and_then(|part| part.with_notes(notes))
                .unwrap();
            for (number, contour) in controls {
                part.add_control(Control::new(number, contour).unwrap()).unwrap();
            }
            part
        },
    )
}

fn meters() -> impl Strategy<Value = Meters> {
    let meter =
        || select(vec!["4/4", "3/4", "3+2+2/8", "2/6"]).prop_map(|text| text.parse().unwrap());
    (meter(), weighted(0.3, Just(r(1, 8))), btree_map(time(1), meter(), 0..3)).prop_map(
        |(first, pickup, changes)| {
            let mut meters = Meters::new(first, pickup).unwrap();
            changes.into_iter().for_each(|(at, meter)| meters.change(at, meter).unwrap());
            meters
        },
    )
}

fn score() -> impl Strategy<Value = Score> {
    let heading = (text(), weighted(0.5, text()), any::<u64>(), weighted(0.5, time(0)));
    let clock = (contour(20.0..300.0), select(vec![r(1, 4), r(3, 8)]), meters());
    let keys = vec((time(0), select(vec!["F minor", "G# major", "D dorian", "Cb major"])), 0..3);
    let marks =
        (keys, vec((time(0), text()), 0..3), weighted(0.3, (contour(1.0..9.0), any::<bool>())));
    let parts = (btree_map(text(), part(), 0..4), vec((text(), 0..4_usize, 0..4_usize), 0..4));
    (heading, clock, marks, parts).prop_map(|(heading, clock, marks, (parts, choirs))| {
        let ((title, composer, seed, length), (bpm, beat, meters)) = (heading, clock);
        let mut score = Score::new(title)
            .with_seed(seed)
            .with_tempo(Tempo::new(bpm, beat).unwrap())
            .with_meters(meters)
            .with_length(length.unwrap_or_default())
            .unwrap();
        score = composer.into_iter().fold(score, Score::with_composer);
        let (keys, markers, named) = marks;
        keys.into_iter().for_each(|(at, key)| score.add_key(at, key.parse().unwrap()).unwrap());
        markers.into_iter().for_each(|(at, text)| score.add_marker(at, text).unwrap());
        named
            .into_iter()
            .for_each(|(shape, looping)| score.add_contour("swell", shape.looping(looping)));
        parts.into_iter().for_each(|(name, part)| score.add_part(part.with_name(name)).unwrap());
        // A range that no choir can have is refused, and leaves the score as it was.
        choirs.into_iter().for_each(|(name, from, to)| drop(score.add_choir(name, from..to)));
        score
    })
}

#[test]
fn any_score_comes_back_whole() {
    seeded(200, score(), |score| {
        let again = read_back(&score);
        assert_eq!(again.warnings(), []);
        assert!(again == score, "{}\n{}", plain_spec(&score), plain_spec(&again));
    });
}

#[test]
fn every_piece_of_the_repository_comes_back() {
    let entries = fs::read_dir(repository("scores")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|end| end == "xml")).collect();
    paths.push(repository("compatibility/version-1/every-element.xml"));
    for path in paths {
        let score = crate::render_in(path.parent().unwrap(), fs::read(&path).unwrap()).unwrap();
        assert!(read_back(&score).note_count() > 0, "{}", path.display());
    }
}

#[test]
fn a_voice_keeps_its_own_tempo() {
    let curve = r#"<tempo><segment to="9" origin="70" goal="170"/></tempo>"#;
    for (outer, own) in [
        (r#"<tempo bpm="90" text="Andante"/>"#, r#"<tempo bpm="127"/>"#),
        ("", curve),
        (curve, "<tempo bpm='100'/>"),
    ] {
        let score = render(format!(
            r#"<score>{outer}<voice name="A">{own}<control name="pan" value="9"/>
            <generate count="90" pitch="C4"><duration><choice values="1/8 1/12 1/20"/></duration></generate>
            </voice></score>"#
        ))
        .unwrap();
        assert_eq!(read_back(&score).tempo_texts(), score.tempo_texts());
        let spec = plain_spec(&score);
        let plain =
            ["1/8", "1/12", "1/20"].map(|it| spec.matches(&format!(r#"duration="{it}""#)).count());
        assert_eq!(plain.iter().sum::<usize>(), 90, "{spec}");
    }
}

#[test]
fn words_are_never_taken_for_a_source_or_a_group() {
    for words in ["@bridge", "[sic]", "None"] {
        let note = Note::new(0, 1, 60).and_then(|it| it.with_text(words)?.with_lyric(words));
        let part = Part::new("A").with_notes(vec![note.unwrap()]).unwrap();
        let again = render(plain_spec(&Score::new("").with_part(part).unwrap())).unwrap();
        let note = again.parts()[0].notes()[0];
        let kept = [note.text().unwrap(), note.lyric().unwrap().as_str()];
        assert_eq!(kept.map(|text| text.trim_start_matches('\u{2060}')), [words; 2]);
    }
}

#[test]
fn harmonies_and_the_meters_of_a_voice_come_back() {
    let meters = Meters::new("3/4".parse().unwrap(), None).unwrap();
    let part = Part::new("A").with_chords("even").with_meters(meters);
    let mut score = Score::new("").with_part(part).unwrap();
    for (name, eighths) in [("even", [0, 4, 8]), ("late", [2, 4, 9])] {
        let chords = ["Dm7", "[G B F]", "C:lydian"].map(|text| text.parse().unwrap());
        let timed = eighths.map(|count| r(count, 8)).into_iter().zip(chords);
        score.add_harmony(ordinate_score::Progression::new(name, timed).unwrap()).unwrap();
    }
    let again = read_back(&score.with_length(r(2, 1)).unwrap());
    let chords = |name| {
        again
            .harmony(name)
            .unwrap()
            .chords()
            .iter()
            .map(|(at, chord)| format!("{at} {chord}"))
            .collect::<Vec<_>>()
    };
    assert_eq!(chords("even"), ["0 Dm7", "1/2 [G B F]", "1 C:lydian"]);
    assert_eq!(chords("late"), ["0 N.C.", "1/4 Dm7", "1/2 [G B F]", "9/8 C:lydian"]);
    assert_eq!(again.parts()[0].chords(), Some("even"));
}

#[test]
fn a_length_cuts_again_only_if_it_did() {
    for (length, rest) in [(r#" length="1""#, ""), ("", ""), ("", r#"<rest duration="1/4"/>"#)] {
        let note = r#"<note pitch="C4" duration="1" gate="2"/>"#;
        let score = render(format!("<score{length}><voice>{note}{rest}</voice></score>")).unwrap();
        assert_eq!(read_back(&score).length(), score.length());
    }
}

#[test]
fn the_spec_reads_as_a_composer_would_write_it() {
    let spec = r#"<?xml version="1.0" encoding="UTF-8"?>
<score version="1" title="Air &amp; Dance" length="2">
  <tempo bpm="90"/>
  <meter signature="3/4" pickup="1/4"/>
  <key name="F minor"/>
  <marker at="1" text="B"/>

  <choir name="Band">
    <voice name="Keys" instrument="piano">
      <control name="pan" value="20"/>
      <!-- bar 0 -->
      <note pitch="[F4 Ab4]" duration="1/2" velocity="p" slur="true"/>
      <!-- bar 1 -->
      <note at="1/4" pitch="E5-14c" duration="1/12" articulation="accent"/>
    </voice>

    <voice name="Kit" instrument="drums" swing="2/3">
      <rest duration="1"/>
      <!-- bar 2 -->
      <note pitch="[kick hat]" duration="1/8" velocity="101"/>
    </voice>
  </choir>
</score>
"#;
    assert_eq!(plain_spec(&render(spec).unwrap()), spec);
}

#[test]
fn what_only_a_script_can_make_changes_no_sound() {
    let early = Contour::from_segments([Segment::new(-2, 1, 0.0, 100.0).unwrap()]).unwrap();
    let mut part = Part::new("A").with_dynamics(early.clone().looping(true));
    part.add_control(Control::new(11, early.clone()).unwrap()).unwrap();
    // The rest between these two does not fit a ratio.
    part.push(Note::new(0, r(1, 4_000_000_007), "C4").unwrap()).unwrap();
    part.push(Note::new(r(4_000_000_010, 4_000_000_009), 1, "C4").unwrap()).unwrap();
    let mut score = Score::new("").with_part(part).unwrap();
    for name in ["", " a", "@b", "c, d", "pitch", "A: swell", "pitch"] {
        score.add_contour(name, early.clone());
    }
    score.add_contour("empty", Contour::new());
    let again = read_back(&score);
    let names: Vec<_> = again.contours().iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["pitch", "A: swell"]);

    (0..200).for_each(|_| score.add_choir("All", 0..1).unwrap());
    let mut spec = Vec::new();
    assert_eq!(ordinate_spec::write(&score, &mut spec).unwrap().len(), 1);
    assert_eq!(render(spec).unwrap().choirs().len(), 50);
}
