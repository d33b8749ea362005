//! The files that a name with `{part}` stands for.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ordinate_report::{Error, Result};
use ordinate_score::Score;

use crate::SaveOptions;

/// Stands for each voice in a file's name.
const PART_MARK: &str = "{part}";
/// The most bytes of a voice's name that go into a file's.
const MAX_NAME_BYTES: usize = 100;

/// Whether `path` stands for a file for each voice.
pub fn names_each_part(path: &Path) -> bool {
    path.to_str().is_some_and(|path| path.contains(PART_MARK))
}

/// Each file that `path` stands for, with the options that write it.
///
/// # Errors
/// If it stands for parts, and there are none.
pub fn files_for(
    score: &Score,
    path: &Path,
    options: &SaveOptions,
) -> Result<Vec<(PathBuf, SaveOptions)>> {
    let Some(pattern) = path.to_str().filter(|_| names_each_part(path)) else {
        return Ok(vec![(path.to_owned(), options.clone())]);
    };
    let names = score.parts().iter().map(|part| part.name());
    let files = names
        .clone()
        .zip(file_names(names))
        .filter(|(name, _)| options.part.as_ref().is_none_or(|it| it == name));
    let file = |(name, own): (&str, String)| {
        (pattern.replace(PART_MARK, &own).into(), options.clone().part(name))
    };
    let files: Vec<_> = files.map(file).collect();
    if files.is_empty() {
        options.part_index(score)?;
        return Err(Error::new(format!("there is no voice to write to `{pattern}`"))
            .help(format!("add a voice, or take `{PART_MARK}` out of the name")));
    }
    Ok(files)
}

/// Each of `names` as every system takes it for a part of a file's name: it leads to no other
/// folder, and differs from the others in more than letter case.
fn file_names<'a>(names: impl Iterator<Item = &'a str>) -> impl Iterator<Item = String> {
    let mut taken = BTreeSet::new();
    names.enumerate().map(move |(index, name)| {
        let kept = name.char_indices().take_while(|&(at, _)| at < MAX_NAME_BYTES);
        let safe =
            |(_, c): (_, char)| if c.is_control() || r#"/\:*?"<>|"#.contains(c) { '_' } else { c };
        let plain: String = kept.map(safe).collect();
        let mut own = Some(plain.trim_matches(['.', ' ']))
            .filter(|it| !it.is_empty())
            .unwrap_or("voice")
            .to_owned();
        let upper = own.to_ascii_uppercase();
        let is_port =
            upper.len() == 4 && ["COM", "LPT"].contains(&upper.trim_end_matches(char::is_numeric));
        if is_port || ["CON", "PRN", "AUX", "NUL"].contains(&&*upper) {
            own.push('_');
        }
        while !taken.insert(own.to_lowercase()) {
            own = format!("{own} {}", index + 1);
        }
        own
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_voice_names_one_file_in_the_folder_that_was_given() {
        let names = ["Flûte 1", "../up", "..", "a/b", "A\\B", "", "aux", "c:\n"];
        let files: Vec<String> = super::file_names(names.into_iter()).collect();
        assert_eq!(files, ["Flûte 1", "_up", "voice", "a_b", "A_B 5", "voice 6", "aux_", "c__"]);
    }
}
