//! Takes from a spec, or from a file of notes.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;

use ordinate::{Error, Input, Piece, Result};

use super::studio::{Job, Maker};
use super::take::Take;
use crate::messages;
use crate::settings::InputSettings;

pub(super) struct InputFile {
    settings: InputSettings,
    /// The last save that could be read, and why the latest could not.
    input: Option<Input>,
    unreadable: Option<Error>,
}

impl InputFile {
    pub(super) fn new(settings: InputSettings) -> Result<Self> {
        let path = &settings.path;
        if path.extension().is_some_and(|it| it == "rs") || path.join("Cargo.toml").is_file() {
            return Err(Error::new(format!("`{}` is a script, which must be run", path.display()))
                .help("give the command that runs it: `ordinate preview -- cargo run`"));
        }
        if !path.is_file() {
            // Reading says best what is wrong with a folder or a missing file.
            if path.is_dir() || !path.exists() {
                settings.open()?;
            }
            return Err(Error::new(format!("cannot watch `{}`: it is not a file", path.display()))
                .help("save the spec to a file, and give its name"));
        }
        Ok(Self { settings, input: None, unreadable: None })
    }

    fn read(&mut self, job: &mut Job<'_>) {
        let (opened, path) = (self.settings.open(), &self.settings.path);
        let mut files = match &opened {
            Ok(input) => input.files().to_vec(),
            Err(error) => {
                // A mistake may lie in a spec that this one includes, or in a file that that names.
                let places = error.problems().iter().filter_map(|problem| problem.place());
                let mut specs: BTreeSet<PathBuf> =
                    places.map(|place| place.file().into()).collect();
                specs.insert(path.clone());
                let before = self.input.iter().flat_map(|input| input.files());
                let named = specs.iter().flat_map(|spec| files_named_in(spec));
                named.chain(before.chain(&specs).cloned()).collect()
            }
        };
        files.push(path.clone());
        job.follow(files);
        self.unreadable = opened.as_ref().err().cloned();
        if let Ok(input) = opened {
            // A seed that was just written into the spec is the one that is wanted.
            if self.input.as_ref().is_some_and(|old| old.seed() != input.seed()) {
                job.seed = None;
            }
            self.input = Some(input);
        }
    }

    fn take(&self, input: &Input, job: &Job<'_>) -> Result<Take> {
        let stem = self.settings.path.file_stem().unwrap_or_default().to_string_lossy();
        let Input::Recipe(piece) = input else {
            return Take::new(self.settings.render(input, job.seed)?.into_owned(), stem.into());
        };
        let seed = job.seed.unwrap_or(input.seed());
        let stem = if seed == input.seed() { stem.into() } else { format!("{stem}-{seed}") };
        let piece = self.settings.max_notes.into_iter().fold(piece.clone(), Piece::max_notes);
        let piece = piece.seed(seed);
        let mut take = Take::new(piece.render_unless(&job.is_abandoned)?, stem)?;
        take.recipe = Some(piece);
        Ok(take)
    }
}

impl Maker for InputFile {
    const IS_SCRIPT: bool = false;

    fn name(&self) -> String {
        self.settings.path.display().to_string()
    }

    fn files(&self) -> Vec<PathBuf> {
        vec![self.settings.path.clone()]
    }

    fn make(&mut self, job: &mut Job<'_>) {
        if job.is_after_save {
            self.read(job);
        }
        // While the spec is broken, a seed still applies to the last one that could be read.
        let is_stale = job.is_after_save && self.unreadable.is_some();
        let input = self.input.as_ref();
        let made = input.filter(|_| !is_stale).map(|input| self.take(input, job)).transpose();
        let error = self.unreadable.as_ref().or(made.as_ref().err()).map(Error::to_string);
        error.iter().filter(|_| !job.is_abandoned.load(Relaxed)).for_each(messages::say);
        let recipe = input.filter(|input| matches!(input, Input::Recipe(_)));
        job.show(made.ok().flatten(), error, recipe.map(Input::seed));
    }
}

/// The files that a spec with mistakes names. One of them may be the mistake.
fn files_named_in(spec: &Path) -> Vec<PathBuf> {
    let fits =
        |facts: fs::Metadata| facts.is_file() && facts.len() <= ordinate_spec::LARGEST_FILE as u64;
    let bytes = spec.metadata().is_ok_and(fits).then(|| fs::read(spec).ok()).flatten();
    ordinate_spec::files(&bytes.unwrap_or_default(), spec.parent().unwrap_or(Path::new("")))
}
