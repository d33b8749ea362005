//! The files that `render` is asked for.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ordinate::{Destination, Error, Format, Result, names_each_part};

/// Stands for the seed in an output's name.
pub(super) const SEED_MARK: &str = "{seed}";

/// One `-o`.
pub(super) struct Output {
    /// As it was given, with any [`SEED_MARK`].
    pub(super) name: PathBuf,
    pub(super) format: Format,
}

impl Output {
    /// The output `name`, in `format` if one is given, and else in that of its extension.
    pub(super) fn new(name: &Path, format: Option<Format>) -> Result<Self> {
        let format = match format {
            Some(format) => format,
            None if is_stdout(name) => {
                return Err(Error::new("standard output has no extension to say its format")
                    .help("give one, as in `--format json`"));
            }
            None => Format::from_path(name)?,
        };
        Ok(Self { name: name.to_owned(), format })
    }

    /// The input's name with the extension of `format`, in the current folder.
    pub(super) fn named_after(input: &Path, format: Format) -> Self {
        let mut name = input.file_stem().unwrap_or_default().to_owned();
        name.push(format!(".{format}"));
        Self { name: name.into(), format }
    }

    pub(super) fn is_stdout(&self) -> bool {
        is_stdout(&self.name)
    }

    pub(super) fn names_the_seed(&self) -> bool {
        self.name.to_str().is_some_and(|name| name.contains(SEED_MARK))
    }

    /// Its path for `seed`.
    pub(super) fn path(&self, seed: u64) -> PathBuf {
        let marked = self.name.to_str().map(|name| name.replace(SEED_MARK, &seed.to_string()));
        marked.map_or_else(|| self.name.clone(), PathBuf::from)
    }
}

fn is_stdout(name: &Path) -> bool {
    name == Path::new("-")
}

/// Checks the files whose names are known before there is a score, which those of parts are not.
pub(super) fn check(outputs: &[Output], seeds: &[u64], inputs: &[PathBuf]) -> Result<()> {
    let mut claims = Claims::new(inputs);
    let files =
        outputs.iter().filter(|output| !output.is_stdout() && !names_each_part(&output.name));
    let checked =
        files.map(|output| seeds.iter().try_for_each(|&seed| claims.add(&output.path(seed))));
    Error::gather(checked.filter_map(Result::err))
}

/// The files that are to be written.
pub(super) struct Claims<'a> {
    inputs: &'a [PathBuf],
    taken: BTreeSet<PathBuf>,
}

impl<'a> Claims<'a> {
    pub(super) fn new(inputs: &'a [PathBuf]) -> Self {
        Self { inputs, taken: BTreeSet::new() }
    }

    /// Checks that `path` can be written, and is neither an input nor another output.
    pub(super) fn add(&mut self, path: &Path) -> Result<()> {
        match Destination::new(path, self.inputs)?.probe()? {
            Some(file) if !self.taken.insert(file.clone()) => {
                Err(Error::new(format!("two outputs would be written to `{}`", path.display()))
                    .help("give each a name of its own"))
            }
            _ => Ok(()),
        }
    }
}
