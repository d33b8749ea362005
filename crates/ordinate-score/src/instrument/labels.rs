//! What a score calls each instrument, and its id among MusicXML's standard sounds.

use super::Instrument;

impl Instrument {
    /// Its name on a page, with its key where players need that: `Clarinet in B♭`.
    #[doc(hidden)]
    pub fn title(self) -> String {
        const KEYS: [&str; 12] = ["C", "D♭", "D", "E♭", "E", "F", "G♭", "G", "A♭", "A", "B♭", "B"];
        let name = self.name().split(" in ").next().unwrap_or_default();
        let word = |word: &str| match word {
            "sax" => "Saxophone".to_owned(),
            "Eb" | "Bb" => word.replace('b', "♭"),
            "d'amore" | "da" | "and" => word.to_owned(),
            _ => word[..1].to_uppercase() + &word[1..],
        };
        let title = name.split(' ').map(word).collect::<Vec<_>>().join(" ");
        let made_in_several_keys =
            name == "horn" || ["clarinet", "trumpet", "cornet"].iter().any(|it| name.ends_with(it));
        let key = KEYS[self.transposition().semitones().rem_euclid(12) as usize];
        if made_in_several_keys { format!("{title} in {key}") } else { title }
    }

    /// The short name that stands before each system: `Cl.`.
    #[doc(hidden)]
    pub fn abbreviation(self) -> &'static str {
        LABELS[self.index()].1
    }

    /// Its id among MusicXML's standard sounds: `wind.reed.clarinet.bflat`.
    #[doc(hidden)]
    pub fn sound_id(self) -> &'static str {
        LABELS[self.index()].2
    }
}

/// The name, the abbreviation and the sound of each row of the table, in its order.
static LABELS: &[(&str, &str, &str)] = &[
    ("piano", "Pno.", "keyboard.piano"),
    ("bright piano", "Pno.", "keyboard.piano"),
    ("electric grand", "E. Pno.", "keyboard.piano.electric"),
    ("honky-tonk piano", "Pno.", "keyboard.piano.honky-tonk"),
    ("electric piano", "E. Pno.", "keyboard.piano.electric"),
    ("electric piano 2", "E. Pno.", "keyboard.piano.electric"),
    ("harpsichord", "Hpd.", "keyboard.harpsichord"),
    ("clavinet", "Clav.", "keyboard.clavichord.synth"),
    ("celesta", "Cel.", "keyboard.celesta"),
    ("glockenspiel", "Glock.", "pitched-percussion.glockenspiel"),
    ("music box", "Mus. Box", "pitched-percussion.music-box"),
    ("vibraphone", "Vib.", "pitched-percussion.vibraphone"),
    ("marimba", "Mar.", "pitched-percussion.marimba"),
    ("xylophone", "Xyl.", "pitched-percussion.xylophone"),
    ("tubular bells", "T. Bells", "pitched-percussion.tubular-bells"),
    ("dulcimer", "Dulc.", "pitched-percussion.hammer-dulcimer"),
    ("drawbar organ", "Org.", "keyboard.organ.drawbar"),
    ("percussive organ", "Org.", "keyboard.organ.percussive"),
    ("rock organ", "Org.", "keyboard.organ.rotary"),
    ("organ", "Org.", "keyboard.organ.pipe"),
    ("reed organ", "Harm.", "keyboard.organ.reed"),
    ("accordion", "Acc.", "keyboard.accordion"),
    ("harmonica", "Hca.", "wind.reed.harmonica"),
    ("tango accordion", "Band.", "keyboard.bandoneon"),
    ("guitar", "Gtr.", "pluck.guitar.nylon-string"),
    ("steel guitar", "Gtr.", "pluck.guitar.steel-string"),
    ("jazz guitar", "E. Gtr.", "pluck.guitar.electric"),
    ("electric guitar", "E. Gtr.", "pluck.guitar.electric"),
    ("muted guitar", "E. Gtr.", "pluck.guitar.electric"),
    ("overdriven guitar", "E. Gtr.", "pluck.guitar.electric"),
    ("distortion guitar", "E. Gtr.", "pluck.guitar.electric"),
    ("guitar harmonics", "Gtr.", "pluck.guitar"),
    ("acoustic bass", "Bass", "pluck.bass.acoustic"),
    ("electric bass", "E. Bass", "pluck.bass.electric"),
    ("picked bass", "E. Bass", "pluck.bass.electric"),
    ("fretless bass", "E. Bass", "pluck.bass.fretless"),
    ("slap bass", "E. Bass", "pluck.bass.electric"),
    ("slap bass 2", "E. Bass", "pluck.bass.electric"),
    ("synth bass", "Syn. Bass", "pluck.bass.synth"),
    ("synth bass 2", "Syn. Bass", "pluck.bass.synth"),
    ("violin", "Vln.", "strings.violin"),
    ("viola", "Vla.", "strings.viola"),
    ("cello", "Vc.", "strings.cello"),
    ("double bass", "Db.", "strings.contrabass"),
    ("tremolo strings", "Str.", "strings.group"),
    ("pizzicato strings", "Str.", "strings.group"),
    ("harp", "Hp.", "pluck.harp"),
    ("timpani", "Timp.", "drum.timpani"),
    ("strings", "Str.", "strings.group"),
    ("slow strings", "Str.", "strings.group"),
    ("synth strings", "Syn. Str.", "strings.group.synth"),
    ("synth strings 2", "Syn. Str.", "strings.group.synth"),
    ("choir", "Ch.", "voice.aa"),
    ("voice", "V.", "voice.vocals"),
    ("synth voice", "Syn. V.", "voice.synth"),
    ("orchestra hit", "Hit", "synth.group.orchestra"),
    ("trumpet", "Tpt.", "brass.trumpet.bflat"),
    ("trombone", "Tbn.", "brass.trombone"),
    ("tuba", "Tba.", "brass.tuba"),
    ("muted trumpet", "Tpt.", "brass.trumpet.bflat"),
    ("horn", "Hn.", "brass.french-horn"),
    ("brass section", "Brass", "brass.group"),
    ("synth brass", "Syn. Br.", "brass.group.synth"),
    ("synth brass 2", "Syn. Br.", "brass.group.synth"),
    ("soprano sax", "S. Sax.", "wind.reed.saxophone.soprano"),
    ("alto sax", "A. Sax.", "wind.reed.saxophone.alto"),
    ("tenor sax", "T. Sax.", "wind.reed.saxophone.tenor"),
    ("baritone sax", "Bar. Sax.", "wind.reed.saxophone.baritone"),
    ("oboe", "Ob.", "wind.reed.oboe"),
    ("english horn", "E. Hn.", "wind.reed.english-horn"),
    ("bassoon", "Bsn.", "wind.reed.bassoon"),
    ("clarinet", "Cl.", "wind.reed.clarinet.bflat"),
    ("piccolo", "Picc.", "wind.flutes.flute.piccolo"),
    ("flute", "Fl.", "wind.flutes.flute"),
    ("recorder", "Rec.", "wind.flutes.recorder"),
    ("pan flute", "Pan Fl.", "wind.flutes.panpipes"),
    ("blown bottle", "Bottle", "wind.flutes.blown-bottle"),
    ("shakuhachi", "Shak.", "wind.flutes.shakuhachi"),
    ("whistle", "Whis.", "wind.flutes.whistle"),
    ("ocarina", "Oc.", "wind.flutes.ocarina"),
    ("square lead", "Lead", "synth.tone.square"),
    ("sawtooth lead", "Lead", "synth.tone.sawtooth"),
    ("calliope lead", "Lead", "wind.flutes.calliope"),
    ("chiff lead", "Lead", "pluck.synth.chiff"),
    ("charang lead", "Lead", "pluck.synth.charang"),
    ("voice lead", "Lead", "voice.synth"),
    ("fifths lead", "Lead", "synth.group.fifths"),
    ("bass and lead", "Lead", "pluck.bass.synth.lead"),
    ("new age pad", "Pad", "synth.pad"),
    ("warm pad", "Pad", "synth.pad.warm"),
    ("polysynth pad", "Pad", "synth.pad.polysynth"),
    ("choir pad", "Pad", "synth.pad.choir"),
    ("bowed pad", "Pad", "synth.pad.bowed"),
    ("metallic pad", "Pad", "synth.pad.metallic"),
    ("halo pad", "Pad", "synth.pad.halo"),
    ("sweep pad", "Pad", "synth.pad.sweep"),
    ("rain", "Syn.", "synth.effects.rain"),
    ("soundtrack", "Syn.", "synth.effects.soundtrack"),
    ("crystal", "Syn.", "synth.effects.crystal"),
    ("atmosphere", "Syn.", "synth.effects.atmosphere"),
    ("brightness", "Syn.", "synth.effects.brightness"),
    ("goblins", "Syn.", "synth.effects.goblins"),
    ("echoes", "Syn.", "synth.effects.echoes"),
    ("sci-fi", "Syn.", "synth.effects.sci-fi"),
    ("sitar", "Sit.", "pluck.sitar"),
    ("banjo", "Bjo.", "pluck.banjo"),
    ("shamisen", "Sham.", "pluck.shamisen"),
    ("koto", "Koto", "pluck.koto"),
    ("kalimba", "Kal.", "pitched-percussion.kalimba"),
    ("bagpipe", "Bagp.", "wind.pipes.bagpipes"),
    ("fiddle", "Fid.", "strings.fiddle"),
    ("shanai", "Shan.", "wind.reed.shenai"),
    ("tinkle bell", "Bell", "metal.bells.tinklebell"),
    ("agogo", "Ago.", "metal.bells.agogo"),
    ("steel drums", "St. Dr.", "metal.steel-drums"),
    ("woodblock", "W. Bl.", "wood.wood-block"),
    ("taiko", "Taiko", "drum.taiko"),
    ("melodic tom", "Toms", "drum.tom-tom"),
    ("synth drum", "Syn. Dr.", "drum.tom-tom.synth"),
    ("reverse cymbal", "Cym.", "metal.cymbal.reverse"),
    ("guitar fret noise", "FX", "effect.guitar-fret"),
    ("breath noise", "FX", "effect.breath"),
    ("seashore", "FX", "effect.seashore"),
    ("bird tweet", "FX", "effect.bird.tweet"),
    ("telephone ring", "FX", "effect.telephone-ring"),
    ("helicopter", "FX", "effect.helicopter"),
    ("applause", "FX", "effect.applause"),
    ("gunshot", "FX", "effect.gunshot"),
    ("drums", "Dr.", "drum.group.set"),
    ("room kit", "Dr.", "drum.group.set"),
    ("power kit", "Dr.", "drum.group.set"),
    ("electronic kit", "Dr.", "drum.group.set"),
    ("analog kit", "Dr.", "drum.group.set"),
    ("jazz kit", "Dr.", "drum.group.set"),
    ("brush kit", "Dr.", "drum.group.set"),
    ("orchestra kit", "Perc.", "drum.group"),
    ("SFX kit", "FX", "drum.group"),
    ("alto flute", "A. Fl.", "wind.flutes.flute.alto"),
    ("bass flute", "B. Fl.", "wind.flutes.flute.bass"),
    ("soprano recorder", "S. Rec.", "wind.flutes.recorder.soprano"),
    ("alto recorder", "A. Rec.", "wind.flutes.recorder.alto"),
    ("tenor recorder", "T. Rec.", "wind.flutes.recorder.tenor"),
    ("bass recorder", "B. Rec.", "wind.flutes.recorder.bass"),
    ("oboe d'amore", "Ob. d'A.", "wind.reed.oboe-damore"),
    ("clarinet in A", "Cl.", "wind.reed.clarinet.a"),
    ("clarinet in Eb", "E♭ Cl.", "wind.reed.clarinet.eflat"),
    ("alto clarinet", "A. Cl.", "wind.reed.clarinet.alto"),
    ("basset horn", "B. Hn.", "wind.reed.basset-horn"),
    ("bass clarinet", "B. Cl.", "wind.reed.clarinet.bass"),
    ("contrabass clarinet", "Cb. Cl.", "wind.reed.clarinet.contrabass"),
    ("contrabassoon", "Cbsn.", "wind.reed.contrabassoon"),
    ("bass sax", "B. Sax.", "wind.reed.saxophone.bass"),
    ("trumpet in C", "Tpt.", "brass.trumpet.c"),
    ("piccolo trumpet", "Picc. Tpt.", "brass.trumpet.piccolo"),
    ("cornet", "Cnt.", "brass.cornet"),
    ("flugelhorn", "Flhn.", "brass.flugelhorn"),
    ("alto trombone", "A. Tbn.", "brass.trombone.alto"),
    ("bass trombone", "B. Tbn.", "brass.trombone.bass"),
    ("euphonium", "Euph.", "brass.euphonium"),
    ("soprano", "S.", "voice.soprano"),
    ("mezzo-soprano", "Mez.", "voice.mezzo-soprano"),
    ("alto", "A.", "voice.alto"),
    ("countertenor", "Ct.", "voice.countertenor"),
    ("tenor", "T.", "voice.tenor"),
    ("baritone", "Bar.", "voice.baritone"),
    ("bass voice", "B.", "voice.bass"),
    ("mandolin", "Mand.", "pluck.mandolin"),
    ("ukulele", "Uke.", "pluck.ukulele"),
    ("lute", "Lute", "pluck.lute"),
    ("viola da gamba", "Vdg.", "strings.viol"),
    ("cimbalom", "Cimb.", "pitched-percussion.cimbalom"),
    ("crotales", "Crot.", "metal.crotales"),
    ("soprano cornet", "S. Cnt.", "brass.cornet.soprano"),
    ("tenor horn", "T. Hn.", "brass.alto-horn"),
    ("baritone horn", "Bar.", "brass.baritone-horn"),
    ("Bb euphonium", "Euph.", "brass.euphonium"),
    ("Eb bass", "E♭ Bass", "brass.tuba"),
    ("Bb bass", "B♭ Bass", "brass.tuba"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_labels_are_in_the_order_of_the_table() {
        assert!(Instrument::all().map(Instrument::name).eq(LABELS.iter().map(|label| label.0)));
    }
}
