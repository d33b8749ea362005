//! The builders that read files: `<midi>`, `<musicxml>`, `<scale file>` and `<data>`.

use std::path::{Path, PathBuf};

use ordinate_compose::{Data, Given, Material, Music, ScaleBuilder};
use ordinate_formats::files::{Disk, Files};
use ordinate_report::{Error, Place, Result};
use ordinate_score::{Instrument, IntoPitch, Pitch, Scale, Score, pitches::C4};
use ordinate_time::{Ratio, Time};

use crate::input::{cannot_read, read_file};

/// The methods that place the notes of a file in a piece.
macro_rules! placing_methods {
    () => {
        /// Starts it at this time on the voice's clock, and not after the element before.
        #[track_caller]
        pub fn at(self, at: impl Into<Time>) -> Self {
            Self { material: self.material.at(at), ..self }
        }

        /// Changes the sound of its notes alone.
        #[track_caller]
        pub fn instrument(self, instrument: impl Into<Given<Instrument>>) -> Self {
            Self { material: self.material.instrument(instrument), ..self }
        }
    };
}

/// The notes of a MIDI file, as an element of music. [`midi`] makes one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Midi {
    file: PathBuf,
    track: Option<usize>,
    grid: Option<Ratio>,
    material: Material,
}

/// The notes of a MIDI file. They sound on the instrument of the voice that plays them, but drums stay drums.
///
/// The file is read when this is added to a voice or a phrase; a failure is reported when the piece is rendered.
#[track_caller]
pub fn midi(file: impl Into<PathBuf>) -> Midi {
    Midi {
        file: file.into(),
        track: None,
        grid: None,
        material: Material::read(Err(Error::already_reported())),
    }
}

impl Midi {
    /// Takes one track, counted from 1 among those that hold notes.
    pub fn track(self, track: usize) -> Self {
        Self { track: Some(track), ..self }
    }

    /// Moves starts and ends to the nearest multiple of `grid`. With none, nothing moves.
    pub fn grid(self, grid: Ratio) -> Self {
        Self { grid: Some(grid), ..self }
    }

    placing_methods!();

    /// Reads it now as a score of its own, with its tempo, meters, programs and controllers.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or has no such track.
    pub fn load(&self) -> Result<Score> {
        let bytes = read_file(&Disk::Anything, &self.file)?;
        let score = ordinate_formats::midi::read_track(&bytes, self.track, self.grid);
        Ok(read_from(&self.file, score.map_err(|error| cannot_read(&self.file, error))?))
    }
}

impl From<Midi> for Music {
    fn from(midi: Midi) -> Self {
        let score = midi.load().map(Into::into);
        midi.material.holding(score).into()
    }
}

/// The notes of a MusicXML file, as an element of music. [`musicxml`] makes one.
#[derive(Clone, Debug)]
#[must_use]
pub struct MusicXml {
    file: PathBuf,
    part: Option<String>,
    material: Material,
}

/// The notes of a MusicXML file, plain or compressed, at sounding pitch and with its repeats played
/// out. They sound on the instrument of the voice that plays them, but drums stay drums.
///
/// The file is read when this is added to a voice or a phrase; a failure is reported when the piece is rendered.
///
/// ```no_run
/// use ordinate::prelude::*;
///
/// let hymn = phrase("hymn").then(musicxml("chorale.mxl").part("Soprano"));
/// let echo = generate().count(32).pitch(markov_learn("@hymn"));
/// piece("Echo").voice(voice("Oboe").then(play(&hymn)).then(echo)).save("echo.mid")?;
/// # Ok::<(), ordinate::Error>(())
/// ```
#[track_caller]
pub fn musicxml(file: impl Into<PathBuf>) -> MusicXml {
    MusicXml {
        file: file.into(),
        part: None,
        material: Material::read(Err(Error::already_reported())),
    }
}

impl MusicXml {
    /// Takes one part, by its name or its number from 1.
    pub fn part(self, part: impl ToString) -> Self {
        Self { part: Some(part.to_string()), ..self }
    }

    placing_methods!();

    /// Reads it now as a score of its own, with its tempo, meters, keys and chords.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or has no such part.
    pub fn load(&self) -> Result<Score> {
        let (name, bytes) =
            (self.file.display().to_string(), read_file(&Disk::Anything, &self.file)?);
        let score = ordinate_formats::musicxml::read(&name, &bytes, self.part.as_deref())?;
        Ok(read_from(&self.file, score))
    }
}

impl From<MusicXml> for Music {
    fn from(musicxml: MusicXml) -> Self {
        let score = musicxml.load().map(Into::into);
        musicxml.material.holding(score).into()
    }
}

/// `score`, which then may not be saved over its `file`.
fn read_from(file: &Path, score: Score) -> Score {
    score.with_inputs(Disk::Anything.on_disk(file).into_iter().collect())
}

/// A tuning in a Scala file, as a scale. [`scala`] makes one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Scala {
    file: PathBuf,
    keymap: Option<PathBuf>,
    root: Result<Pitch>,
    place: Place,
}

/// The scale in a Scala `.scl` file.
///
/// The file is read when this is given as a scale; a failure is reported when the piece is rendered.
#[track_caller]
pub fn scala(file: impl Into<PathBuf>) -> Scala {
    Scala { file: file.into(), keymap: None, root: Ok(C4), place: Place::caller() }
}

impl Scala {
    /// The pitch of degree 0: C4 unless given.
    pub fn root(self, root: impl IntoPitch) -> Self {
        Self { root: root.into_pitch(), ..self }
    }

    /// A `.kbm` file, which takes the root's place: degrees then count its mapped keys from its
    /// middle key, tuned by its reference frequency.
    pub fn keymap(self, keymap: impl Into<PathBuf>) -> Self {
        Self { keymap: Some(keymap.into()), ..self }
    }

    /// Reads it now.
    ///
    /// # Errors
    /// If a file cannot be read or is malformed, or the root is no pitch.
    pub fn load(&self) -> Result<Scale> {
        let read = |file: &Path| {
            read_file(&Disk::Anything, file).map(|bytes| (file.display().to_string(), bytes))
        };
        let ((name, bytes), keymap) =
            (read(&self.file)?, self.keymap.as_deref().map(read).transpose()?);
        let keymap = keymap.as_ref().map(|(name, bytes)| (&name[..], &bytes[..]));
        ordinate_formats::scala::read((&name, &bytes), keymap, self.root.clone()?)
    }
}

impl From<Scala> for ScaleBuilder {
    fn from(scala: Scala) -> Self {
        Self::read(scala.load()).written_at(scala.place)
    }
}

/// One column of a CSV file, as a source. The column is a heading, or a number from 1.
///
/// The file is read at once; a failure is reported when the piece is rendered.
///
/// ```
/// # use ordinate::prelude::*;
/// # let folder = tempfile::tempdir().unwrap();
/// # let file = folder.path().join("rain.csv");
/// # std::fs::write(&file, "Month,Rain\n1,20\n2,80\n3,50\n").unwrap();
/// let rain = generate().count(3).pitch(uniform(C4, C5).driver(data(&file, "Rain")));
/// let score = piece("Rain").voice(voice("Harp").then(rain)).render()?;
/// assert_eq!(score.parts()[0].notes()[0].pitch(), C4);
/// # Ok::<(), ordinate::Error>(())
/// ```
#[track_caller]
pub fn data(file: impl AsRef<Path>, column: impl ToString) -> Data {
    let file = file.as_ref();
    let cells = read_file(&Disk::Anything, file).and_then(|bytes| {
        ordinate_formats::csv::column(&bytes, &column.to_string())
            .map_err(|error| cannot_read(file, error))
    });
    Data::read(cells.map(Into::into), Disk::Anything.on_disk(file))
}
