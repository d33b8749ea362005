//! The values of attributes: mostly ones that fit, so that a spec renders, and now and then an extreme.

use crate::dice::Dice;
use crate::schema::{Attribute, SCHEMA};

pub(crate) const NUMBERS: &str = "0|-1|1|2|127|128|1000|4096|1e6|1e9|1e15|-1e15|1e18|1e308|-1e308|1e-308|5e-324\
    |1e-9|0.999999999|0.9999999999999999|0.333|9223372036854775807|-9223372036854775808|4294967296\
    |1/9223372036854775807|9223372036854775807/9223372036854775806|1/4294967311|1/1000003|-1/3|16|-0";
pub(crate) const WHOLES: &str = "0|1|2|16|17|32|128|1000|65536|-1|4294967295|4294967296|1000000000000000\
    |9223372036854775807|-9223372036854775808|18446744073709551615";
pub(crate) const TIMES: &str = "0|-1/4|1/1920|1/7|1/11+1/13|1/1024|1/4096|1/1000003|1/2147483647|1/4294967311\
    |1/9223372036854775807|9223372036854775807|9223372036854775806/9223372036854775807|4611686018427387904\
    |1000000000000000|1e-9|0.333|100|bar 0|bar 1|bar 3+1/7|bar 1000000000000000|bar 9223372036854775807\
    |0 bars|1 bar|1/3 bars|1000000000000000 bars|9223372036854775807 bars";
const PITCHES: &str = "0|127|127.49|-0.5|0.000001|C-1|G9|Cbb4|B##3|E4-50c|C4+49.9999c|8.2Hz|12543Hz\
    |rest|kick|[C4 C4]|[0 127]|[60 60.5 61]|[rest C4]|[@s C4]|[]|1999";
const NAMES: &str =
    "@c|@s|@u|@l|@duration|@sustain|@pitch|@degree|@y|@from.pitch|@from.duration|@from.velocity";
const TEXTS: &str = "A|| |&lt;&amp;&quot;|]]&gt;--|笛\u{202e}𝄞|a&#10;b|_x0001_|@|&lt;/script&gt;";
/// Notes in their typed form.
pub(crate) const TYPED: &str =
    "C4|E:1/8|(G A)|[C3 E G]:1/2|{D5}C5|B!trill|rest|F#:1/12!p|D!fermata|kick";
const LISTS: &str = "pitches|durations|velocities|values|weights|counts|steps|ratios|cents|allow\
    |intervals|widths|origins|goals";

/// Values that suit each parameter, for the sources that it holds.
pub(crate) fn suiting(parameter: &str) -> Option<&'static str> {
    Some(match parameter {
        "pitch" | "glide-to" | "pitches" | "invert" | "root" => "C4|G4|F#5|62.5|Bb2|E4-14c|72",
        "duration" | "sustain" | "durations" => "1/4|1/8|1/12|1|3/8|1/20|2/7|1/48|5/4",
        "velocity" | "velocities" | "dynamics" | "control" | "tempo" | "contour" => {
            "40|ff|80|127|1"
        }
        "gate" | "strike" | "source" | "level" => "1/2|1|0.9|0.01",
        "degree" | "glide" | "transpose" | "degrees" => "1|-2|7|0|0.5",
        "density" | "chord" => "2|1|3|12",
        "slur" => "0|1",
        "articulation" => "none|staccato|accent|tenuto|marcato",
        "marks" => "trill|fermata|none|tremolo|[arpeggio sfz]|turn|mordent|let-ring|breath|fp",
        "grace" => "D5|[C4 D4 E4]|none|0",
        "staff" => "upper|lower",
        "shift" => "5|-20|10000|-10000",
        "text" | "lyrics" => "la|A-|_|ve",
        "snap" => "nearest|down|up|below|above",
        "voicing" => "close|open|drop2|shell|rootless",
        "harmony" => "I|V7|Dm7|C/E|viio7/V|N.C.|[C Eb F# B]|D:dorian|G7alt|@k",
        "meter" => "3/4|5/8|2+3/16|1/1",
        _ => return None,
    })
}

/// Values that suit `attribute` of `element`, within a parameter that the values `usual` suit.
fn usual<'a>(element: &str, attribute: &Attribute, usual: &'a str) -> &'a str {
    let name = attribute.name.as_str();
    match (element, name) {
        ("key", "name") => "C major|F minor|D dorian|G# major|Fb locrian",
        ("control", "name") => "expression|pan|sustain|volume",
        ("contour", "name") => "c|l",
        ("source", "name") => "s|u",
        ("scale", "name") => "k",
        ("phrase", "name") => "p|q",
        ("generate", "name") => "g|h",
        ("scale", "file") => "a.scl",
        ("harmony", "name") => "y|z",
        ("harmony", "key") => "F major|C# minor",
        ("harmony", "end") => "I|V7 I|Dm7",
        ("harmony", "chords") => "I V7|Dm7 / G7b9 N.C.|C|[C E 67.5] D:dorian @k",
        ("harmony", "every") => "1/2|1|1 bar|1/3|@n",
        ("section", "name") => "S|T",
        ("voice", "name") => "B|C|D",
        ("part", "voice") => "A|B",
        ("generate", "pitch") => "@s|@s|C4|@c|62.5|@from.pitch",
        ("generate", "from") => "@p|B|@q|A",
        ("generate", "duration") => "1/4|1/8|1/12|@y|@z|@from.duration",
        ("include", "file") => "b.xml",
        ("musicxml", "file") => "a.musicxml",
        ("data", "file") => "a.csv",
        ("play", "into") => "C minor|@y|@z.scale|@k",
        ("play", "section") => "@S|@T|@o",
        ("play", "phrase") => "@p|@q|@w",
        ("markov", "learn") => "@p|@q|@y",
        (_, "times" | "repeat" | "count") => "3|2|1|8|@n|forever",
        (_, "bar") => "1|2|@n",
        (_, "chords") => "@y|@z",
        (_, "voice" | "without") => "B|A",
        (_, "column" | "part") => "1|rain|A",
        (_, "anchor") => "C3|E1|G8",
        (element, "scale") if !matches!(element, "gamma" | "cauchy" | "logistic") => {
            "C major|@y|@z.scale|@y.bass|@k|none|D3 blues|F# octatonic"
        }
        ("segment", "origin" | "goal") | (_, "value" | "values") => usual,
        ("leap", "max") | (_, "allow" | "intervals") => "7|0|3|4|12",
        ("range", "min") => "C3|60",
        ("range", "max") => "C6|64",
        ("walk" | "markov", "start") | (_, "mean" | "median" | "mode") => usual,
        (_, "min") => usual.split('|').next().unwrap_or_default(),
        (_, "max") => usual,
        (_, "track") => "1",
        (_, "trials" | "successes" | "failures" | "last" | "offset" | "size") => "2|1|5|12",
        (_, "with") => "B",
        (_, "like") => "@g",
        (_, "file") => "a.mid",
        (_, "keymap") => "a.kbm",
        (_, "sieve" | "formula") => "3@0|3@0 or 4@1|not 5@2 and 2@0|2@0 and 2@1|9973@1 or 97@2",
        (_, "symbols") => "a b c",
        (_, "axiom" | "into") => "a|a b|b c a|a a",
        (_, "symbol" | "left" | "right") => "a|b|c",
        (_, "signature") => "3/4|3+2+2/8|6/8|1/1|5/16|4/3|7/10|1/128|64/1|4096/4096",
        (_, "bpm") => "60|132.5|4|1000|0.001|1e9",
        (_, "ratios") => "9/8|5/4|3/2|2",
        (_, "cents") => "100|350|1200",
        (_, "swing") => "2/3|3/5|1/2|1/100",
        (_, "stretch") => "3/2|1/3|2|5/7",
        (_, "p" | "start" | "origin" | "goal" | "retention" | "extent") => "0.5|0.1|0.9|1|0",
        (_, "at" | "from" | "to" | "end" | "length") if attribute.kind == "time" => {
            "2|1|1/3|bar 2|bar 3+1/8|5/8|7|2 bars"
        }
        _ => suiting(name).unwrap_or(match attribute.kind.as_str() {
            "time" | "step" | "fraction" => "1/8|1/4|1/12|3/8|1/16",
            "flag" | "switch" => "true|false",
            "instrument" => "flute|drums|piano|guitar|tenor sax|128|piccolo|contrabass|harp",
            "whole" | "count" => "3|2|1|5|10",
            "xs:string" => TEXTS,
            _ => "1|2|3|0.5",
        }),
    }
}

/// A value for `attribute` of `element`, within a parameter that the values `around` suit.
pub(crate) fn value(dice: &mut Dice<'_>, element: &str, of: &Attribute, around: &str) -> String {
    let typed = SCHEMA.get(&format!("simpleType {}", of.kind)).map(|entry| &entry.keywords);
    let keywords = typed.unwrap_or(&of.keywords);
    if !keywords.is_empty() && (typed.is_none() || !dice.one_in(8)) {
        return dice.pick(keywords).clone();
    }
    let options = usual(element, of, around);
    let item = |dice: &mut Dice<'_>| match (dice.below(24), of.kind.as_str()) {
        (..20, _) | (_, "xs:string" | "flag" | "meter") => dice.word(options).to_owned(),
        (_, "whole" | "count") => dice.word(WHOLES).to_owned(),
        (20, "time" | "fraction" | "step") => {
            format!("{}/{}", dice.below(256), 1 + dice.below(256))
        }
        (_, "time" | "fraction") | (21, "step") => dice.word(TIMES).to_owned(),
        (20, _) => dice.word(PITCHES).to_owned(),
        (21, _) => format!("[{} {}]", dice.word(options), dice.word(options)),
        (22, _) => dice.word(NAMES).to_owned(),
        _ => dice.word(NUMBERS).to_owned(),
    };
    let is_list = of.kind == "list" && LISTS.split('|').any(|list| list == of.name);
    let count = if is_list { *dice.pick(&[3, 3, 3, 3, 1, 2, 7]) } else { 1 };
    (0..count).map(|_| item(dice)).collect::<Vec<_>>().join(" ")
}
