//! Small files, with what the MusicXML standard says they mean.

mod files;
mod marks;
mod notes;
mod repeats;

use ordinate_score::{Note, Score};

/// A division is a quarter note, and a bar is 4/4.
const OPENING: &str = "<attributes><divisions>1</divisions>\
    <time><beats>4</beats><beat-type>4</beat-type></time></attributes>";

/// Markup for `music`, in which `{F#4 2 …}` is a note of two divisions that holds the `…`. A rest
/// is `r`, a drum `x`, and a note of no divisions a grace note.
fn markup(music: &str) -> String {
    let note = |short: &str| {
        let mut words = short.splitn(3, ' ');
        let [pitch, length, more] = [(); 3].map(|()| words.next().unwrap_or_default());
        let content = match pitch {
            "r" => "<rest/>".to_owned(),
            "x" => "<unpitched/>".to_owned(),
            _ => {
                let alter = pitch.matches('#').count() as i32 - pitch.matches('b').count() as i32;
                let (step, octave) = (&pitch[..1], &pitch[pitch.len() - 1..]);
                format!(
                    "<pitch><step>{step}</step><alter>{alter}</alter><octave>{octave}</octave></pitch>"
                )
            }
        };
        let length = if length == "0" {
            "<grace/>".into()
        } else {
            format!("<duration>{length}</duration>")
        };
        format!("<note>{content}{length}{more}</note>")
    };
    let piece = |piece: &str| {
        piece.split_once('}').map_or(piece.into(), |(short, after)| note(short) + after)
    };
    music.split('{').map(piece).collect()
}

/// A file of parts, each what its `<score-part>` holds and its bars, which `|` separates.
fn file_of(parts: &[(&str, &str)]) -> String {
    let (mut list, mut music) = (String::new(), String::new());
    for (index, (head, bars)) in parts.iter().enumerate() {
        list += &format!("<score-part id='P{index}'>{head}</score-part>");
        let bars = markup(bars).replace('|', "</measure>\n<measure>");
        music += &format!("<part id='P{index}'>\n<measure>{OPENING}{bars}</measure></part>");
    }
    format!("<score-partwise><part-list>{list}</part-list>{music}</score-partwise>")
}

fn file(bars: &str) -> String {
    file_of(&[("<part-name>Flute</part-name>", bars)])
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Score {
    super::read("a.xml", file.as_ref(), None).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn solo(bars: &str) -> Score {
    read(file(bars))
}

#[track_caller]
fn refusal(file: impl AsRef<[u8]>) -> String {
    super::read("a.xml", file.as_ref(), None).unwrap_err().to_string()
}

/// What `show` gives for each note, with spaces between.
fn each<T: ToString>(score: &Score, show: impl Fn(&Note) -> T) -> String {
    score.notes().map(|(_, note)| show(note).to_string()).collect::<Vec<_>>().join(" ")
}

fn pitches(score: &Score) -> String {
    each(score, Note::pitch)
}

/// Each note as `C4@0+1/4`: its pitch, onset and length.
fn notes(score: &Score) -> String {
    each(score, |note| format!("{}@{}+{}", note.pitch(), note.onset(), note.duration()))
}

fn listed<T: ToString>(items: &[(ordinate_time::Ratio, T)]) -> String {
    items
        .iter()
        .map(|(at, item)| format!("{at}: {}", item.to_string()))
        .collect::<Vec<_>>()
        .join(", ")
}

fn warning(score: &Score) -> &str {
    assert!(score.warnings().len() <= 1);
    score.warnings().first().map_or("", |warning| warning.problem().message())
}

fn direction(sign: &str) -> String {
    format!("<direction><direction-type>{sign}</direction-type></direction>")
}

fn words(text: &str) -> String {
    direction(&format!("<words>{text}</words>"))
}

fn backup(divisions: u32) -> String {
    format!("<backup><duration>{divisions}</duration></backup>")
}
