//! From a score to a file.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;
use std::sync::LazyLock;

use ordinate_compose::{Piece, previewed_seed};
use ordinate_formats::{csound, json, midi};
use ordinate_notation::{DEFAULT_MAX_TUPLET, Options, lilypond, musicxml, mxl};
use ordinate_preview::{html, svg, wav};
use ordinate_report::{Result, Warning};
use ordinate_score::Score;

use crate::output::{Destination, Draft};
use crate::part_files::files_for;
use crate::{Format, SaveOptions};

/// Writes a [`Score`] in any [`Format`]. A [`Piece`] is rendered first, at each call.
///
/// A file appears whole or not at all: after a failure or an interrupt, an earlier file of that
/// name is as it was. No file that the score was [`load`](crate::load)ed from is replaced.
///
/// A name that holds `{part}` stands for a file for each voice: see [`SaveOptions::part`].
pub trait Save: sealed::Sealed {
    /// Writes the file `path`, in the format that its extension names, and prints to standard
    /// error both the score's warnings and those of writing it.
    ///
    /// # Errors
    /// As [`save_with`](Self::save_with).
    fn save(&self, path: impl AsRef<Path>) -> Result<()>;

    /// Writes the file `path`, in the format that its extension names. It prints nothing, and
    /// returns a warning for whatever the format could not hold.
    ///
    /// # Errors
    /// If the extension names no format, the format cannot hold the score, the file is one that
    /// the score was made from, or it cannot be written.
    fn save_with(&self, path: impl AsRef<Path>, options: &SaveOptions) -> Result<Vec<Warning>>;

    /// Writes `format` to `out`, and returns a warning for whatever the format could not hold.
    ///
    /// # Errors
    /// If the format cannot hold the score, or `out` fails. Part may have been written by then.
    fn write_to(
        &self,
        format: Format,
        options: &SaveOptions,
        out: impl Write,
    ) -> Result<Vec<Warning>>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for ordinate_score::Score {}
    impl Sealed for ordinate_compose::Piece {}
}

impl Save for Score {
    fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        // A closed standard error is no reason to fail.
        let print = |warning: &Warning| drop(writeln!(io::stderr(), "{warning}"));
        self.warnings().iter().for_each(print);
        for warning in self.save_with(path, &SaveOptions::new())? {
            print(&warning.about(path.display()));
        }
        Ok(())
    }

    fn save_with(&self, path: impl AsRef<Path>, options: &SaveOptions) -> Result<Vec<Warning>> {
        let format = Format::from_path(&path)?;
        crate::handover::offer(self, path.as_ref())?;
        // A seed that the preview is only trying must not replace the script's own files.
        if previewed_seed::is_on_trial() {
            return Ok(Vec::new());
        }
        let (mut drafts, mut warnings) = (Vec::new(), Vec::new());
        for (path, options) in files_for(self, path.as_ref(), options)? {
            let destination = Destination::new(&path, self.inputs())?;
            let (draft, mut lost) = destination.draft(|out| write(self, format, &options, out))?;
            drafts.push(draft);
            lost.retain(|warning| !warnings.contains(warning));
            warnings.append(&mut lost);
        }
        Draft::publish_all(drafts)?;
        Ok(warnings)
    }

    fn write_to(
        &self,
        format: Format,
        options: &SaveOptions,
        mut out: impl Write,
    ) -> Result<Vec<Warning>> {
        crate::handover::offer(self, Path::new("piece"))?;
        write(self, format, options, &mut out)
    }
}

/// Its warnings are those of rendering, and then those of writing.
impl Save for Piece {
    fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.render()?.save(path)
    }

    fn save_with(&self, path: impl AsRef<Path>, options: &SaveOptions) -> Result<Vec<Warning>> {
        let score = self.render()?;
        Ok([score.warnings(), &score.save_with(path, options)?].concat())
    }

    fn write_to(
        &self,
        format: Format,
        options: &SaveOptions,
        out: impl Write,
    ) -> Result<Vec<Warning>> {
        let score = self.render()?;
        Ok([score.warnings(), &score.write_to(format, options, out)?].concat())
    }
}

fn write(
    score: &Score,
    format: Format,
    options: &SaveOptions,
    out: &mut dyn Write,
) -> Result<Vec<Warning>> {
    let _span = tracing::info_span!("write", %format).entered();
    let part = options.part_index(score)?;
    let alone = || part.map_or(Cow::Borrowed(score), |index| Cow::Owned(score.stem(index)));
    // More voices than MIDI has channels leave the choice to the program that reads the page.
    let homes = LazyLock::new(|| midi::channels(score).unwrap_or_default());
    let page = Options {
        max_tuplet: options.max_tuplet.unwrap_or(DEFAULT_MAX_TUPLET),
        exact_lengths: options.exact_lengths,
        concert: options.concert,
        part,
        channels: &|part, sound| {
            let mut own = homes.get(part)?.iter();
            let home = own.find(|home| home.instrument.is_drums() == sound.is_drums())?;
            Some((home.port, home.channel - 1))
        },
    };
    let keyed = || with_estimated_key(score);
    let warnings = match format {
        Format::Midi => {
            midi::write_with(&alone(), midi::Options { ppq: options.ppq, mpe: options.mpe }, out)
        }
        Format::MusicXml => musicxml::write_with(&*keyed()?, &page, out),
        Format::Mxl => mxl::write_with(&*keyed()?, &page, out),
        Format::LilyPond => lilypond::write(&*keyed()?, &page, out),
        Format::Pdf => options.find_engraver()?.engrave(&*keyed()?, &page, out),
        Format::Spec => ordinate_spec::write(&alone(), out),
        Format::Json => json::write(&alone(), out),
        Format::Csound => csound::write(&alone(), out),
        Format::Wav => wav::write(&alone(), &options.wav, out),
        Format::Svg => svg::write(&alone(), out),
        Format::Html => html::write(&alone(), out),
    }?;
    out.flush()?;
    Ok(if score.is_imported() { Warning::one_of_each_kind(warnings) } else { warnings })
}

/// A MIDI file often states no key, so its page takes the one that its notes keep to.
fn with_estimated_key(score: &Score) -> Result<Cow<'_, Score>> {
    let mut score = Cow::Borrowed(score);
    if score.is_played()
        && score.keys().is_empty()
        && let Some(key) = score.estimated_signature()
    {
        score.to_mut().add_key(0, key)?;
    }
    Ok(score)
}
