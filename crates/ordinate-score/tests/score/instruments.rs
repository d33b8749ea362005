use ordinate_score::{Clef, Family, Instrument};

use crate::refusal;

fn named(name: &str) -> Instrument {
    name.parse().unwrap()
}

#[test]
fn every_name_and_program_leads_back_to_its_instrument() {
    for instrument in Instrument::all() {
        for name in instrument.names() {
            assert_eq!(named(name), instrument, "{name}");
        }
        assert!(instrument.range().0 < instrument.range().1, "{instrument}");
    }
    for program in 0..128 {
        let instrument = named(&(program + 1).to_string());
        assert_eq!((instrument.program(), instrument.is_drums()), (program, false));
        assert_eq!(Instrument::from_program(program), Some(instrument));
    }
    assert_eq!(Instrument::from_program(128), None);
}

#[test]
fn names_select_general_midi_numbers() {
    #[rustfmt::skip]
    let cases = [
        ("Acoustic Grand Piano", 1), ("acoustic-guitar-nylon", 25), ("Cello", 43), ("harp", 47),
        ("double bass", 44), ("French_Horn", 61), ("TENOR-SAX", 67), ("flute", 74), ("alto flute", 74),
        ("bass clarinet", 72), ("Lead 8 (bass + lead)", 88), ("SynthStrings 1", 51), ("soprano", 53),
        ("Bag pipe", 110), ("Flügelhorn", 57), ("clarinet in B♭", 72), ("gunshot", 128),
    ];
    for (name, number) in cases {
        assert_eq!(named(name).program() + 1, number, "{name}");
    }
}

#[test]
fn transpositions_are_in_musicxml_terms() {
    #[rustfmt::skip]
    let cases = [
        ("tenor sax", (-1, -2, -1), -2), ("alto sax", (-5, -9, 0), -3), ("horn", (-4, -7, 0), -1),
        ("piccolo", (0, 0, 1), 0), ("double bass", (0, 0, -1), 0), ("alto flute", (-3, -5, 0), 1),
        ("Eb clarinet", (2, 3, 0), -3), ("clarinet in A", (-2, -3, 0), 3), ("violin", (0, 0, 0), 0),
    ];
    for (name, terms, fifths) in cases {
        let by = named(name).transposition();
        assert_eq!(((by.diatonic(), by.chromatic(), by.octave()), by.fifths()), (terms, fifths));
    }
}

#[test]
fn instruments_know_how_they_are_written() {
    assert_eq!((Instrument::default().range(), named("violin").range().0), ((21, 108), 55));
    assert!(Instrument::PIANO.is_grand_staff() && !named("flute").is_grand_staff());
    assert_eq!((named("viola").clef(), named("drums").clef()), (Clef::Alto, Clef::Percussion));
    assert_eq!((named("oboe").family(), named("drums")), (Family::Reed, Instrument::DRUMS));
}

#[test]
fn an_unknown_kit_falls_back_to_its_group() {
    let programs = [0, 24, 25, 26, 41, 127].map(|program| Instrument::drum_kit(program).program());
    assert_eq!(programs, [0, 24, 25, 24, 40, 0]);
}

#[test]
fn a_wrong_instrument_gets_its_fix() {
    assert!(refusal("floot".parse::<Instrument>()).contains("unknown instrument `floot`"));
    assert!(refusal("clarinett".parse::<Instrument>()).contains("did you mean `clarinet`"));
    for (name, drum) in
        [("claves", "claves"), ("snare drum", "snare"), ("congas", "conga"), ("tabla", "bongo")]
    {
        let message = refusal(name.parse::<Instrument>());
        assert!(
            message.contains("`instrument=\"drums\"`") && message.contains(&format!("{drum}`;")),
            "{message}"
        );
    }
    for number in ["0", "129", "-1", "1.5", "256"] {
        assert!(refusal(number.parse::<Instrument>()).contains("1, the piano, to 128"));
    }
}

#[test]
fn ranges_reach_as_far_as_the_repertoire() {
    #[rustfmt::skip]
    let cases = [
        ("mandolin", 55, 100), ("viola", 48, 93), ("cello", 36, 90), ("tuba", 22, 72),
        ("xylophone", 60, 108), ("bass voice", 38, 65), ("piccolo trumpet", 59, 91),
        ("electric piano", 21, 108),
    ];
    for (name, lowest, highest) in cases {
        assert_eq!(named(name).range(), (lowest, highest), "{name}");
    }
}

#[test]
fn a_page_names_an_instrument_as_players_do() {
    #[rustfmt::skip]
    let cases = [
        ("clarinet", "Clarinet in B♭", "Cl."), ("A clarinet", "Clarinet in A", "Cl."),
        ("horn", "Horn in F", "Hn."), ("english horn", "English Horn", "E. Hn."),
        ("alto sax", "Alto Saxophone", "A. Sax."), ("viol", "Viola da Gamba", "Vdg."),
    ];
    for (name, title, short) in cases {
        assert_eq!((&*named(name).title(), named(name).abbreviation()), (title, short));
    }
    assert_eq!(named("alto flute").sound_id(), "wind.flutes.flute.alto");
}

#[test]
fn a_brass_band_reads_the_treble_clef() {
    // What a written middle C sounds as: Eb4, Eb3, Bb2, Bb2, Eb2 and Bb1.
    let names =
        ["soprano cornet", "tenor horn", "baritone horn", "Bb euphonium", "Eb bass", "B♭ bass"];
    assert_eq!(
        names.map(|name| 60 + named(name).transposition().semitones()),
        [63, 51, 46, 46, 39, 34]
    );
    assert_eq!(names.map(|name| named(name).clef()), [Clef::Treble; 6]);
    assert_eq!(named("bass in Eb").title(), "E♭ Bass");
}

#[test]
fn a_clef_takes_its_octave_out_of_a_transposition() {
    let left = |name, clef| named(name).transposition().under(clef).semitones();
    assert_eq!([left("guitar", Clef::Treble8vb), left("guitar", Clef::Treble)], [0, -12]);
    assert_eq!([left("tenor sax", Clef::Treble8vb), left("tenor", Clef::Treble8vb)], [-2, 0]);
    assert_eq!(left("glockenspiel", Clef::Treble8va), 12);
}
