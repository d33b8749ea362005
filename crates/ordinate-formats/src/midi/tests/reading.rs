//! Files as people have them.

use ordinate_time::{Meters, Tempo, r};

use super::*;
use crate::midi::{read, read_track};

const END: &str = "00 FF 2F 00";
/// A quarter note on C4, at 96 ticks a quarter.
const C4: &str = "00 90 3C 40 60 80 3C 00";

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn chunk(tag: &[u8], body: &[u8]) -> Vec<u8> {
    [tag, &(body.len() as u32).to_be_bytes(), body].concat()
}

/// A file with `tracks` in hexadecimal, to which End of Track is added.
fn file_at(format: u16, division: u16, tracks: &[&str]) -> Vec<u8> {
    let header = [format, tracks.len() as u16, division].map(u16::to_be_bytes);
    let tracks = tracks.iter().flat_map(|events| chunk(b"MTrk", &hex(&format!("{events} {END}"))));
    chunk(b"MThd", header.as_flattened()).into_iter().chain(tracks).collect()
}

fn file(tracks: &[&str]) -> Vec<u8> {
    file_at(1, 96, tracks)
}

fn of(tracks: &[&str]) -> Score {
    read(&file(tracks), None).unwrap()
}

/// Each voice's notes as `onset+duration:pitch`, with `>glide` if they glide.
fn listing(score: &Score) -> Vec<String> {
    let show = |note: &Note| {
        let glide = if note.glide() == 0.0 { String::new() } else { format!(">{}", note.glide()) };
        format!("{}+{}:{}{glide}", note.onset(), note.duration(), note.pitch().semitones())
    };
    score.parts().iter().map(|p| p.notes().iter().map(show).collect::<Vec<_>>().join(" ")).collect()
}

fn names(score: &Score) -> Vec<&str> {
    score.parts().iter().map(Part::name).collect()
}

#[track_caller]
fn warning(score: &Score) -> String {
    let [warning] = score.warnings() else { panic!("{:?}", score.warnings()) };
    warning.to_string()
}

#[test]
fn running_status_foreign_chunks_and_silent_note_ons_are_read() {
    let mut bytes = file(&["00 90 3C 40 60 3C 00 00 FF 01 01 41 00 3E 40 00 F0 01 F7 60 3E 00"]);
    bytes.splice(14..14, chunk(b"XFIH", b"MTrk"));
    let score = read(&bytes, None).unwrap();
    assert_eq!(listing(&score), ["0+1/4:60 1/4+1/4:62"]);
    assert_says(&warning(&score), &["left out: 1 text event, 1 system-exclusive message, 1 block"]);
}

#[test]
fn wrappers_padding_and_a_missing_end_are_passed_over() {
    let plain = file(&[C4]);
    let riff = chunk(b"RIFF", &[&b"RMID"[..], &chunk(b"data", &plain)].concat());
    let padded = [&plain[..], &[0x1A; 40]].concat();
    let endless = [&plain[..14], &chunk(b"MTrk", &hex(C4))].concat();
    let mut overstated = plain.clone();
    overstated[21] += 9;
    for bytes in [riff, padded, endless, overstated] {
        let score = read(&bytes, None).unwrap();
        assert_eq!((listing(&score), score.warnings()), (vec!["0+1/4:60".to_owned()], &[][..]));
    }
}

#[test]
fn each_track_and_channel_is_a_voice() {
    let tracks =
        ["00 90 3C 40 00 99 24 40 60 80 3C 00 00 89 24 00", "00 C0 28 30 90 40 40 30 40 00"];
    let together = read(&file_at(1, 96, &tracks), None).unwrap();
    assert_eq!(listing(&together), ["0+1/4:60", "0+1/4:36", "1/8+1/8:64"]);
    assert_eq!(
        together.parts().iter().map(Part::channel).collect::<Vec<_>>(),
        [1, 10, 1].map(Some)
    );
    assert!(together.parts()[1].instrument().is_drums());
    let in_turn = read(&file_at(2, 96, &tracks), None).unwrap();
    assert_eq!(listing(&in_turn), ["0+1/4:60", "0+1/4:36", "3/8+1/8:64"]);
    assert_eq!(listing(&read(&file_at(0, 96, &tracks[..1]), None).unwrap()).len(), 2);
}

#[test]
fn smpte_ticks_keep_their_seconds() {
    let events = "00 FF 51 03 0F 42 40 00 90 3C 40 87 68 3C 00";
    for (division, seconds) in [(0xE728, 1.0), (0xE250, 1000.0 / 2400.0), (0xE364, 1.001 / 3.0)] {
        let score = read(&file_at(0, division, &[events]), None).unwrap();
        assert!((score.seconds() - seconds).abs() < 1e-12);
        assert_says(&warning(&score), &["1 tempo event that SMPTE"]);
    }
}

#[test]
fn a_track_with_no_notes_sets_up_the_others() {
    let setup = "00 FF 51 03 0C A0 C2 00 C0 49 00 B0 07 50 60 C0 44 00 FF 51 03 0A 2C 2B";
    let notes = format!("{C4} {C4}");
    for tracks in [[setup, &notes], [&notes, setup]] {
        let score = of(&tracks);
        let [part] = score.parts() else { panic!() };
        assert_eq!([0, 1].map(|i| part.instrument_of(&part.notes()[i]).name()), ["flute", "oboe"]);
        assert_eq!((part.name(), part.notes()[0].instrument()), ("Flute", None));
        assert_eq!(part.controls(), [Control::new(7, Contour::constant(80.0).unwrap()).unwrap()]);
        assert_eq!([r(0, 1), r(1, 4)].map(|at| score.tempo().bpm_at(at)), [72.5, 90.0]);
    }
}

#[test]
fn a_controller_steps_from_its_initial_value() {
    let score = of(&[&format!("{C4} 00 B0 0B 20 60 0B 30 60 79 00")]);
    let contour = score.parts()[0].controls()[0].contour();
    let values = [0, 1, 2, 3, 4, 6].map(|eighths| contour.value_at(r(eighths, 8)).unwrap());
    assert_eq!(values, [127.0, 127.0, 32.0, 32.0, 48.0, 127.0]);
}

#[test]
fn a_bend_on_a_notes_own_tick_is_its_pitch() {
    let events = "00 90 3C 40 00 E0 00 50 60 90 3E 40 00 E0 00 30 00 80 3C 00 60 3E 00";
    let score = of(&[events]);
    assert_eq!(
        (listing(&score), score.warnings()),
        (vec!["0+1/4:60.5 1/4+1/4:61.5".into()], &[][..])
    );
}

#[test]
fn a_moving_bend_is_a_glide_at_the_declared_range() {
    let range = "00 B0 65 00 00 64 00 00 06 0C";
    let rising = of(&[&format!("{range} 00 90 3C 40 30 E0 00 50 2F 00 60 01 80 3C 00")]);
    assert_eq!((listing(&rising), rising.warnings()), (vec!["0+1/4:60>6".into()], &[][..]));
    let wobbling = of(&["00 90 3C 40 10 E0 00 50 10 00 40 40 80 3C 00"]);
    assert_eq!(listing(&wobbling), ["0+1/4:60"]);
    assert_says(&warning(&wobbling), &["1 note with an uneven bend"]);
}

#[test]
fn a_bend_range_has_cents_and_a_reset_centres_the_wheel() {
    let pitch =
        |events: &str| of(&[&format!("{events} {C4}")]).parts()[0].notes()[0].pitch().semitones();
    assert_eq!(pitch("00 B0 65 00 00 64 00 00 06 00 00 26 32 00 E0 00 00"), 59.5);
    assert_eq!(pitch("00 B0 65 00 00 64 00 00 63 01 00 06 0C 00 E0 00 00"), 58.0);
    assert_eq!(pitch("00 E0 00 00 00 B0 79 00"), 60.0);
}

#[test]
fn a_synthesisers_tuning_moves_no_key_and_is_named_as_left_out() {
    for tuning in [
        "00 B0 65 00 00 64 01 00 06 60 00 26 00",
        "00 B0 65 00 00 64 02 00 06 3D",
        "00 F0 07 7F 7F 04 03 00 20 F7",
        "00 F0 07 7F 7F 04 04 00 42 F7",
        "00 F0 0B 7F 7F 08 02 00 01 3C 3C 20 00 F7",
    ] {
        let score = of(&[tuning, C4]);
        assert_eq!(listing(&score), ["0+1/4:60"]);
        assert_says(&warning(&score), &["left out: 1 tuning message"]);
    }
}

#[test]
fn a_bend_moves_no_drum_and_no_note_off_the_keys() {
    let score = of(&["00 E9 7F 7F 00 99 24 40 00 E0 7F 7F 00 90 7F 40 60 7F 00 00 99 24 00"]);
    assert_eq!(listing(&score), ["0+1/4:127", "0+1/4:36"]);
    assert_says(&warning(&score), &["1 bend on drums", "1 bend beyond the keys"]);
}

#[test]
fn names_are_decoded_and_made_unique() {
    let named = |name: &str| format!("00 FF 03 {:02X} {name} {C4}", hex(name).len());
    let score = of(&[
        &named("43 61 66 E9"),
        &named("43 61 66 C3 A9 00"),
        &named("43 61 66 E9 20 32"),
        &named("20"),
        C4,
    ]);
    assert_eq!(
        (score.title(), names(&score)),
        ("Café", vec!["Café", "Café 3", "Café 2", "Piano", "Piano 2"])
    );
}

#[test]
fn no_note_on_is_lost() {
    let overlapping = of(&["00 90 3C 40 30 3C 40 30 3C 00 60 3C 00"]);
    assert_eq!(
        (listing(&overlapping), overlapping.warnings()),
        (vec!["0+1/4:60 1/8+3/8:60".into()], &[][..])
    );
    let silenced = of(&["00 90 3C 40 00 40 40 60 B0 7B 00 60 0A 40"]);
    assert_eq!(listing(&silenced), ["0+1/4:60 0+1/4:64"]);
    let odd = of(&["00 90 3C 40 30 3C 40 00 3E 40 00 3E 00 30 3D 00"]);
    assert_eq!(listing(&odd), ["0+1/8:60 1/8+1/8:60 1/8+1/384:62"]);
    assert_says(&warning(&odd), &["2 notes with no note-off", "1 note of no length"]);
}

#[test]
fn a_file_cut_anywhere_says_so() {
    let bytes = file(&[&[C4; 3].join(" "), &[C4; 3].join(" ")]);
    for length in 4..bytes.len() {
        let message = match read(&bytes[..length], None) {
            Ok(score) => score.warnings()[0].to_string(),
            Err(error) => error.to_string(),
        };
        assert_says(&message, &[&format!("byte {length}: the file is cut short")]);
    }
    assert_eq!(read(&bytes[..bytes.len() - 12], None).unwrap().note_count(), 5);
}

#[test]
fn damage_gets_its_byte_and_cause() {
    let cases = [
        (Vec::new(), "byte 0: the file is empty"),
        (b"<score/>".to_vec(), "byte 0: this is XML"),
        (file_at(3, 96, &[C4]), "byte 8: the format is 3"),
        (file_at(1, 0, &[C4]), "byte 12: the resolution is 0"),
        (file_at(1, 0x8004, &[C4]), "byte 12: SMPTE has"),
        (file(&["00 3C 40"]), "byte 23: in track 1, data 0x3C comes before any status"),
        (file(&["80 80 80 80 80 00"]), "byte 26: in track 1, a time or a length runs on"),
        (file(&["00 FF 01 7F"]), "byte 22: an event runs past the end of track 1"),
        (file(&[&["FF FF FF 7F F8"; 4097].join(" ")]), "runs past tick 1099511627775"),
    ];
    for (bytes, expected) in cases {
        assert_says(&read(&bytes, None).unwrap_err().to_string(), &[expected]);
    }
}

#[test]
fn a_malformed_mark_is_left_out() {
    let marks =
        "00 FF 51 03 00 00 00 00 FF 58 04 00 02 18 08 00 FF 58 04 04 FF 18 08 00 FF 59 02 40 00";
    assert_says(&warning(&of(&[marks, C4])), &["4 malformed"]);
}

#[test]
fn times_are_exact_unless_a_grid_is_given() {
    let mut onset = Ratio::ZERO;
    let notes = [r(1, 32), r(1, 32), r(3, 16)].into_iter().chain([r(1, 20); 5]).map(|duration| {
        onset += duration;
        Note::new(onset - duration, duration, Pitch::from_key(60)).unwrap()
    });
    let score = solo(notes);
    assert_eq!(listing(&read(&written(&score, None).0, None).unwrap()), listing(&score));

    let played = file(&["02 90 3C 40 5B 3C 00 05 3E 40 03 3E 00"]);
    assert_eq!(listing(&read(&played, Some(r(1, 16))).unwrap()), ["0+1/4:60 1/4+1/16:62"]);
    assert_says(&read(&played, Some(Ratio::ZERO)).unwrap_err().to_string(), &["above 0"]);
}

#[test]
fn one_track_can_be_chosen_among_those_with_notes() {
    let tracks = ["00 C0 49", C4, "", "30 90 40 40 30 40 00"];
    for format in [1, 2] {
        let second = read_track(&file_at(format, 96, &tracks), Some(2), None).unwrap();
        assert_eq!((listing(&second), second.length()), (vec!["1/8+1/8:64".into()], r(1, 4)));
    }
    for number in [0, 3] {
        let error = read_track(&file(&tracks), Some(number), None).unwrap_err();
        assert_says(&error.to_string(), &["the file has 2 tracks with notes"]);
    }
}

#[test]
fn a_score_that_midi_holds_comes_back_whole() {
    let voice = part("Flûte 笛", "flute", [note("0", "1/8", 63.86), note("1/8", "3/4", 60.5)]);
    let voice = controlled(voice, "pan", contour(Curve::Step, &[("1/2", 0.0, 127.0)]));
    let mut meters = Meters::new("3/4".parse().unwrap(), Some(r(1, 8))).unwrap();
    meters.change(r(7, 8), "7/8".parse().unwrap()).unwrap();
    let tempo = Tempo::new(contour(Curve::Step, &[("1", 72.5, 144.0)]), r(1, 4)).unwrap();
    let score = score([voice.with_channel(3).unwrap()]).with_composer("Anon.");
    let mut score = score.with_meters(meters).with_tempo(tempo).with_length(3).unwrap();
    score.add_key(0, "F minor".parse().unwrap()).unwrap();
    score.add_marker(r(7, 8), "Coda").unwrap();

    let again = read(&written(&score, None).0, None).unwrap();
    assert!(again.is_played());
    assert_eq!((&again, again.warnings()), (&score, &[][..]));
}

fn instruments(score: &Score) -> Vec<&str> {
    score.parts().iter().map(|part| part.instrument().name()).collect()
}

/// The channel messages of the score as it is written again, each with its port and its time.
fn messages(score: &Score) -> Vec<(u8, Ratio, midly::MidiMessage)> {
    use midly::{MetaMessage, Timing, TrackEventKind};
    let bytes = written(score, None).0;
    let smf = midly::Smf::parse(&bytes).unwrap();
    let Timing::Metrical(ppq) = smf.header.timing else { panic!() };
    let mut found = Vec::new();
    for track in &smf.tracks {
        let (mut tick, mut port) = (0, 0);
        for event in track {
            tick += i64::from(event.delta.as_int());
            match event.kind {
                TrackEventKind::Meta(MetaMessage::MidiPort(number)) => port = number.as_int(),
                TrackEventKind::Midi { message, .. } => {
                    found.push((port, r(tick, 4 * i64::from(ppq.as_int())), message));
                }
                _ => {}
            }
        }
    }
    found
}

/// The times and values of controller `number` when the score is written again.
fn sent(score: &Score, number: u8) -> Vec<(Ratio, u8)> {
    let wanted = |(_, at, message)| match message {
        midly::MidiMessage::Controller { controller, value } if controller == number => {
            Some((at, value.as_int()))
        }
        _ => None,
    };
    messages(score).into_iter().filter_map(wanted).collect()
}

#[test]
fn a_tracks_first_port_or_device_holds_from_its_start() {
    let (device_a, device_b) = ("00 FF 09 01 41", "00 FF 09 01 42");
    let both = format!("{device_b} 00 FF 21 01 00");
    for (first, second) in
        [("00 FF 21 01 00", "00 FF 21 01 01"), (device_a, device_b), (device_a, &both)]
    {
        let score =
            of(&[&format!("00 C0 49 {first} {C4}"), &format!("00 C0 3A {C4} {second} {C4}")]);
        assert_eq!((instruments(&score), score.warnings()), (vec!["flute", "tuba"], &[][..]));
    }
    let one_device = of(&["00 C0 49", &format!("{device_a} {C4}"), &format!("{device_a} {C4}")]);
    assert_eq!(instruments(&one_device), ["flute", "flute"]);
    let moving = of(&[&format!("00 FF 21 01 01 00 C0 49 {C4} 00 FF 21 01 02 {C4}")]);
    assert_eq!(instruments(&moving), ["flute", "piano"]);
}

#[test]
fn a_note_with_a_scoop_a_fall_or_a_vibrato_has_the_pitch_that_is_held() {
    let wave = ["44", "48", "4C", "48", "44", "40", "3C", "38", "34", "38", "3C", "40"];
    let vibrato = |turns| wave.map(|high| format!("01 E0 00 {high}")).join(" ") + turns;
    for events in [
        "00 E0 00 00 00 90 3C 40 02 E0 00 20 02 00 40 5C 80 3C 00".to_owned(),
        "00 90 3C 40 5A E0 00 20 02 00 00 04 80 3C 00".to_owned(),
        "00 E0 00 00 00 90 3C 40 04 E0 00 40 58 00 00 04 80 3C 00".to_owned(),
        format!("00 90 3C 40 {} 48 80 3C 00", vibrato(" ").repeat(2)),
        format!("00 90 3C 40 {} 00 80 3C 00", vibrato(" ").repeat(8)),
    ] {
        assert_eq!(listing(&of(&[&events])), ["0+1/4:60"], "{events}");
    }
    let bent_early = of(&["00 90 3C 40 04 E0 00 60 5C 80 3C 00"]);
    assert_eq!(listing(&bent_early), ["0+1/4:61"]);
}

#[test]
fn a_pedal_that_is_lifted_and_pressed_on_one_tick_is_kept() {
    for (pedal, number) in [("40", 64), ("42", 66)] {
        let score = of(&[&format!("00 B0 {pedal} 7F {C4} 00 B0 {pedal} 00 00 {pedal} 7F {C4}")]);
        assert_eq!(sent(&score, number), [(r(0, 1), 127), (r(95, 384), 0), (r(1, 4), 127)]);
    }
    let hurried = of(&[&format!("00 B0 40 7F 01 79 00 00 40 7F {C4}")]);
    assert_eq!(sent(&hurried, 64), [(r(0, 1), 127), (r(1, 384), 0), (r(2, 384), 127)]);
}

#[test]
fn banks_and_drum_parts_say_which_channels_are_drums() {
    let xg = "00 F0 08 43 10 4C 00 00 7E 00 F7";
    let on_ten = "00 99 3C 40 60 3C 00";
    for (events, instrument) in [
        (format!("00 B0 00 78 00 C0 20 {C4}"), "jazz kit"),
        (format!("00 B9 00 79 00 C9 28 {on_ten}"), "violin"),
        (format!("{xg} 00 B0 00 7F 00 C0 00 {C4}"), "drums"),
        (format!("{xg} 00 B0 00 7E 00 C0 38 {C4}"), "SFX kit"),
        (format!("{xg} 00 F0 08 43 10 4C 08 00 07 02 F7 {C4}"), "drums"),
        (format!("00 F0 0A 41 10 42 12 40 11 15 02 18 F7 {C4}"), "drums"),
        (format!("00 F0 0A 41 10 42 12 40 10 15 00 1B F7 {on_ten}"), "piano"),
        (format!("00 B9 00 7F 00 C9 00 {on_ten}"), "drums"),
        (format!("00 B0 00 78 00 C0 00 01 F0 05 7E 7F 09 03 F7 {C4}"), "piano"),
    ] {
        let score = of(&[&events]);
        assert_eq!((instruments(&score), score.warnings()), (vec![instrument], &[][..]));
        assert_eq!(written(&score, None).1, [], "{events}");
    }
    let doubtful = of(&[&format!("00 B0 00 7F 00 C0 00 {C4}")]);
    assert_eq!(instruments(&doubtful), ["piano"]);
    assert_says(&warning(&doubtful), &["bank 126 or 127", "XG"]);
}

#[test]
fn each_kit_keeps_a_port() {
    let hit = "00 99 26 40 60 26 00";
    let second_port = format!("00 FF 21 01 01 {hit}");
    for second in [&second_port, "00 B0 00 78 00 C0 00 00 90 26 40 60 26 00"] {
        let hits = messages(&of(&[hit, second])).into_iter();
        let hits =
            hits.filter(|(.., message)| matches!(message, midly::MidiMessage::NoteOn { .. }));
        assert_eq!(hits.map(|(port, ..)| port).collect::<Vec<_>>(), [0, 1]);
    }
}

#[test]
fn text_in_another_encoding_is_guessed_and_the_guess_is_named() {
    for (title, encoding) in [
        ("さくら ピアノ", encoding_rs::SHIFT_JIS),
        ("茉莉花 钢琴独奏", encoding_rs::GBK),
        ("Подмосковные вечера", encoding_rs::WINDOWS_1251),
        ("Flûte à bec", encoding_rs::WINDOWS_1252),
    ] {
        let bytes: String = encoding.encode(title).0.iter().map(|b| format!(" {b:02X}")).collect();
        let score = of(&[&format!("00 FF 03 {:02X}{bytes} {C4}", bytes.len() / 3)]);
        assert_eq!(score.title(), title);
        assert_says(&warning(&score), &[encoding.name()]);
    }
}

#[test]
fn numbers_that_are_too_large_are_read_past() {
    for (events, notes, cause) in [
        (format!("00 B0 07 A8 {C4}"), "0+1/4:60", "byte 25: a message's data is above 127"),
        ("00 90 3C 90 60 3C 00".to_owned(), "0+1/4:60", "is read as 127"),
        (format!("00 90 8C 40 {C4}"), "0+1/4:60", "byte 24: a key, controller or program"),
        (format!("80 80 80 80 60 F0 05 7E 7F 09 01 F7 {C4}"), "1/4+1/4:60", "byte 22: a delta"),
        ("8F FF FF FF 00 90 3C 40 60 3C 00".to_owned(), "0+1/4:60", "five bytes"),
        (
            format!("{C4} 8F FF FF FF 50 B0 07 40 30 90 3E 40 60 3E 00"),
            "0+1/4:60 1/4+1/4:62",
            "five",
        ),
    ] {
        let score = of(&[&events]);
        assert_eq!(listing(&score), [notes]);
        assert_says(&warning(&score), &[cause]);
    }
}

#[test]
fn a_track_of_any_stated_length_is_read_to_its_true_end() {
    let whole = file(&[C4, C4, C4]);
    for (at, stated) in (0..=70).flat_map(|stated| [(21, stated), (41, stated)]) {
        let mut bytes = whole.clone();
        bytes[at] = stated;
        let score = read(&bytes, None).unwrap();
        assert_eq!(listing(&score), ["0+1/4:60"; 3], "{stated}");
        if bytes != whole {
            assert_says(&warning(&score), &[&format!("byte {}: a track states a wrong", at - 3)]);
        }
    }
}

#[test]
fn riff_chunks_may_come_in_any_order() {
    let riff = |tag: &[u8], body: &[u8]| {
        [tag, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
    };
    let (info, music) = (riff(b"LIST", &[b'x'; 301]), riff(b"data", &file(&[C4])));
    for [first, second] in [[&info, &music], [&music, &info]] {
        let score = read(&riff(b"RIFF", &[&b"RMID"[..], first, second].concat()), None).unwrap();
        assert_eq!(listing(&score), ["0+1/4:60"]);
        assert_says(&warning(&score), &["1 block of data outside a track"]);
    }
}

#[test]
fn notes_on_one_key_and_tick_are_one_note() {
    for (events, velocity) in [
        ("00 90 3C 70 00 3C 00 00 3C 40 60 3C 00", 0x40),
        ("00 90 3C 40 00 3C 40 00 3C 00 60 3C 00", 0x40),
        ("00 90 3C 70 00 3C 40 30 3C 00 30 3C 00", 0x70),
    ] {
        let score = of(&[events]);
        assert_eq!(listing(&score), ["0+1/4:60"]);
        assert_eq!(score.parts()[0].notes()[0].velocity(), velocity);
        assert_says(&warning(&score), &["changed: 1 doubled note"]);
    }
}

#[test]
fn switching_a_standard_on_resets_every_channel() {
    for reset in [
        "00 F0 05 7E 7F 09 01 F7",
        "00 F0 0A 41 10 42 12 40 00 7F 00 41 F7",
        "00 F0 08 43 10 4C 00 00 7E 00 F7",
    ] {
        let score = of(&[&format!("00 C0 49 00 B0 07 20 00 E0 00 60 {C4} {reset} {C4}")]);
        let part = &score.parts()[0];
        assert_eq!(
            (listing(&score), score.warnings()),
            (vec!["0+1/4:61 1/4+1/4:60".into()], &[][..])
        );
        assert_eq!(part.instrument_of(&part.notes()[1]).name(), "piano");
        assert_eq!(sent(&score, 7), [(r(0, 1), 32), (r(1, 4), 100)]);
        assert_eq!(instruments(&of(&[&format!("00 C0 49 {C4}"), reset])), ["flute"]);
    }
}

#[test]
fn portamento_control_is_sent_only_where_the_file_has_it() {
    let score = of(&[&format!("{C4} 00 B0 54 30 {C4} 00 B0 54 30 {C4}")]);
    assert_eq!(sent(&score, 84), [(r(1, 4), 48), (r(1, 2), 48)]);
}

/// Each voice's syllables, with `.` for a note that has none.
fn sung(score: &Score) -> Vec<String> {
    let show = |note: &Note| note.lyric().map_or(".", |lyric| lyric.as_str());
    score.parts().iter().map(|p| p.notes().iter().map(show).collect::<Vec<_>>().join(" ")).collect()
}

/// A text event of `kind`, `delta` after the one before.
fn text_event(delta: u8, kind: u8, text: &str) -> String {
    let bytes = [&[delta, 0xFF, kind, text.len() as u8], text.as_bytes()].concat();
    bytes.iter().map(|byte| format!("{byte:02X} ")).collect()
}

#[test]
fn karaoke_words_go_to_the_voice_that_fits_them() {
    let heading = text_event(0, 1, "@KMIDI KARAOKE FILE") + &text_event(0, 2, "(c) Someone");
    let words =
        [(0, "@TSong"), (0, "@TAnon."), (0, "\\Hap"), (95, "py"), (97, " day"), (96, "/Oh")];
    let words: String = words.iter().map(|&(delta, text)| text_event(delta, 1, text)).collect();
    let (drone, drums) = ("00 91 30 40 83 00 30 00", ["00 99 24 40 60 24 00"; 4].join(" "));
    let score = of(&[&heading, &words, drone, &drums, &[C4; 5].join(" ")]);
    assert_eq!(sung(&score), [".", ". . . .", "Hap- py day Oh ."]);
    let credits = (score.title(), score.composer(), score.copyright());
    assert_eq!(
        (credits, score.warnings()),
        (("Song", Some("Anon."), Some("(c) Someone")), &[][..])
    );
    assert_eq!(read(&written(&score, None).0, None).unwrap().copyright(), score.copyright());
}

#[test]
fn lyrics_are_joined_by_hyphens_or_parted_by_spaces() {
    for typed in
        [["A-", "ve", "Ma-", "ria"], ["A", "ve ", "Ma", "ria\r"], ["A", "ve", " Ma", "ria"]]
    {
        let track: String = typed.iter().map(|text| text_event(0, 5, text) + C4 + " ").collect();
        assert_eq!(sung(&of(&[C4, &track])), [".", "A- ve Ma- ria"]);
    }
    let crowded = ["A", "ve ", "Maria"].map(|text| text_event(1, 5, text)).concat();
    assert_eq!(sung(&of(&[&crowded, C4])), ["Ave\u{a0}Maria"]);
    assert_says(&warning(&of(&[&crowded])), &["left out: 3 lyrics"]);
}
