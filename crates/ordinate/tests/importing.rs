//! Scores that go out to MusicXML or MIDI, and come back.

use std::collections::BTreeSet;

use ordinate::prelude::*;
use ordinate::{Loader, Progression};
use proptest::prelude::{ProptestConfig, Strategy, any, prop, prop_assert_eq, proptest};
use proptest::test_runner::RngSeed;

fn written(score: &Score, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    score.write_to(format, &SaveOptions::new().exact_lengths(true), &mut bytes).unwrap();
    bytes
}

fn back(score: &Score, format: Format) -> Score {
    Loader::from_bytes(&written(score, format)).score().unwrap()
}

/// Ways to fill a quarter note, or two.
const CELLS: [&str; 9] = [
    "1/4",
    "1/2",
    "1/8 1/8",
    "3/16 1/16",
    "3/8 1/8",
    "1/12 1/12 1/12",
    "1/6 1/12",
    "1/6 1/6 1/6",
    "1/20 1/10 1/20 1/20",
];
const INSTRUMENTS: [&str; 8] =
    ["flute", "clarinet", "horn", "tenor sax", "cello", "guitar", "piano", "drums"];
const SYLLABLES: [&str; 4] = ["A-", "ve", "<&>", "é"];

/// A line of notes, chords and rests, on which chance sets all that a page shows.
fn line(name: String, instrument: Instrument, cells: &[usize], chance: &mut Stream) -> Part {
    let lengths = cells.iter().flat_map(|&cell| CELLS[cell].split(' '));
    let staff = instrument.is_grand_staff().then(|| Staff::ALL[chance.below(2)]);
    let is_sung = chance.below(3) == 0;
    let (mut chords, mut onset) = (Vec::<Vec<Note>>::new(), Ratio::ZERO);
    for length in lengths.map(|length| length.parse::<Ratio>().unwrap()) {
        let mut keys: BTreeSet<usize> =
            (0..chance.below(3)).map(|_| 55 + chance.below(17)).collect();
        keys.extend((chance.below(2) == 0).then_some(74));
        let mark = Mark::ALL.get(chance.below(2 * Mark::ALL.len())).copied();
        let mark = mark.filter(|&mark| mark != Mark::Arpeggio || keys.len() > 1);
        let quarter_tone = if chance.below(8) == 0 && !instrument.is_drums() { 0.5 } else { 0.0 };
        let plain =
            Note::new(onset, length, C4).unwrap().with_marks(mark.into_iter().collect::<Marks>());
        let level = [PPPP, PP, P, MF, F, FFF][chance.below(6)];
        let plain = plain.with_velocity(level).unwrap().with_typed_dynamic(true).with_staff(staff);
        let mut chord: Vec<Note> =
            keys.iter().map(|&key| plain.with_pitch(key as f64 + quarter_tone).unwrap()).collect();
        if let Some(first) = chord.first_mut() {
            let grace = [D5, Bb4].into_iter().take(chance.below(12).saturating_sub(9));
            *first = first.with_grace(grace.filter(|_| !instrument.is_drums())).unwrap();
            *first =
                first.with_text(if chance.below(8) == 0 { "dolce & <p>" } else { "" }).unwrap();
            *first =
                first.with_lyric(if is_sung { SYLLABLES[chance.below(4)] } else { "" }).unwrap();
            let is_slurred = chance.below(3) == 0 && !instrument.is_drums();
            chords.last_mut().into_iter().flatten().for_each(|it| *it = it.with_slur(is_slurred));
        }
        chords.push(chord);
        onset += length;
    }
    Part::new(name).with_instrument(instrument).with_notes(chords.concat()).unwrap()
}

fn scores() -> impl Strategy<Value = Score> {
    let part = (prop::sample::select(&INSTRUMENTS), prop::collection::vec(0..CELLS.len(), 1..14));
    let meter = prop::sample::select(&["4/4", "3/4", "2/2", "5/4"]);
    (prop::collection::vec(part, 1..4), meter, 0..3_i64, -5..=5_i8, any::<u64>()).prop_map(
        |(parts, meter, pickup, fifths, seed)| {
            let meters = Meters::new(meter.parse().unwrap(), Some(r(pickup, 4))).unwrap();
            let mut score = Score::new("Random").with_meters(meters).with_length(2).unwrap();
            score.add_key(0, Key::from_fifths(fifths, seed % 2 == 0).unwrap()).unwrap();
            let mut chance = Stream::new(seed);
            for (index, (instrument, cells)) in parts.iter().enumerate() {
                let part =
                    line(format!("Part {index}"), instrument.parse().unwrap(), cells, &mut chance);
                score.add_part(part).unwrap();
            }
            // The page shows a fermata to every player, so only a soloist keeps any.
            let dropped = if parts.len() > 1 { Mark::Fermata.into() } else { Marks::NONE };
            score.map_notes(|note| Ok(note.with_marks(note.marks().without(dropped)))).unwrap()
        },
    )
}

/// Each chord of a part. What the page shows once for a chord may come back on any of its notes.
fn chords(part: &Part) -> Vec<String> {
    let show = |chord: &[Note]| {
        let heads = chord
            .iter()
            .map(|it| (it.duration(), it.pitch().semitones(), it.velocity(), it.marks()));
        let grace: Vec<_> = chord.iter().flat_map(Note::grace).map(|it| it.semitones()).collect();
        let text: Vec<_> = chord.iter().filter_map(Note::text).collect();
        let lyric: Vec<_> =
            chord.iter().filter_map(Note::lyric).filter(|it| !it.is_held()).collect();
        let (onset, is_slurred) = (chord[0].onset(), chord.iter().any(Note::is_slurred));
        format!(
            "{onset}: {:?} {grace:?} {text:?} {lyric:?} {is_slurred}",
            heads.collect::<Vec<_>>()
        )
    };
    part.notes().chunk_by(|a, b| a.onset() == b.onset()).map(show).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_random_score_comes_back_from_musicxml_with_its_notes_and_marks(score in scores()) {
        let read = back(&score, Format::MusicXml);
        prop_assert_eq!(read.meters(), score.meters());
        prop_assert_eq!(read.parts().len(), score.parts().len());
        for (read, part) in read.parts().iter().zip(score.parts()).filter(|it| !it.1.notes().is_empty()) {
            prop_assert_eq!((read.name(), read.instrument()), (part.name(), part.instrument()));
            for (read, chord) in chords(read).iter().zip(&chords(part)) {
                prop_assert_eq!(read, chord, "{}", part.instrument());
            }
            prop_assert_eq!(read.notes().len(), part.notes().len());
        }
        if score.parts().iter().any(|part| !part.instrument().is_drums()) {
            prop_assert_eq!(read.keys(), score.keys());
        }
    }
}

#[test]
fn all_that_lies_beside_the_notes_comes_back_from_musicxml() {
    let note = |at: i32, pitch| Note::new(at, 1, pitch).unwrap();
    let notes = vec![
        note(0, "E4-14c"),
        note(1, "Ab3").with_instrument("pizzicato strings".parse::<Instrument>().unwrap()),
        note(2, "D#4").with_glide(5.0).unwrap(),
    ];
    let cello = Part::new("Low").with_instrument("cello".parse().unwrap()).with_chords("chords");
    let mut score = Score::new("Title").with_composer("Name").with_copyright("Notice");
    score = score.with_tempo(Tempo::steady(66.0, r(1, 2)).unwrap());
    score.add_part(cello.with_notes(notes).unwrap()).unwrap();
    score.add_key(0, "E dorian".parse().unwrap()).unwrap();
    score.add_marker(1, "B").and_then(|()| score.add_tempo_text(0, "Grave")).unwrap();
    let chords = [(r(0, 1), "Em9".parse().unwrap()), (r(3, 2), "F#7b9/A#".parse().unwrap())];
    score.add_harmony(Progression::new("chords", chords).unwrap()).unwrap();
    let read = back(&score, Format::Mxl);
    assert_eq!((&read, read.warnings()), (&score, &[][..]));
}

#[test]
fn a_part_of_a_file_is_music_for_a_piece() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("duet.mxl");
    let duet = piece("")
        .voice(voice("High").then(notes("E5 F5")))
        .voice(voice("Low").then(notes("C3 D3")));
    duet.save(&path).unwrap();
    let both = voice("A").then(musicxml(&path).part("Low")).then(musicxml(&path).part(1));
    let score = piece("").voice(both).render().unwrap();
    assert!(score.notes().map(|(_, note)| note.pitch()).eq([C3, D3, E5, F5]));
    assert!(score.save(&path).unwrap_err().to_string().contains("would replace the input"));
}

#[test]
fn a_midi_file_with_no_key_gets_one_on_the_page_alone() {
    let tune = piece("").voice(voice("A").then(notes("63 67 70 68 65 62 63"))).render().unwrap();
    let take = back(&tune, Format::Midi);
    assert_eq!(back(&take, Format::MusicXml).keys(), [(Ratio::ZERO, "Eb major".parse().unwrap())]);
    assert_eq!(back(&take, Format::Midi).keys(), []);
    assert_eq!(back(&tune, Format::MusicXml).keys()[0].1.fifths(), 0);
}
