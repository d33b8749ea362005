//! `ordinate new`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use ordinate::{Destination, Error, Result};

use crate::{Failure, messages};

const STARTER: &str = include_str!("starter.xml");
/// The starter's title, which gives way to the file's name.
const STARTER_TITLE: &str = r#"title="Untitled""#;
/// The schema that the starter names, which editors look for beside it.
const SCHEMA_FILE: &str = "score.xsd";

#[derive(Args)]
pub(crate) struct Arguments {
    /// The spec to make. The schema, score.xsd, is put beside it for editors. No file is replaced
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
}

pub(crate) fn run(Arguments { file }: &Arguments) -> Result<(), Failure> {
    let spec = match file.extension() {
        None if !file.is_dir() => file.with_extension("xml"),
        Some(extension) if extension.eq_ignore_ascii_case("xml") => file.clone(),
        _ => {
            let error = Error::new(format!("`{}` is not a name for a spec", file.display()));
            return Err(Failure::Usage(error.help("give a file's name that ends with `.xml`")));
        }
    };
    if is_taken(&spec) {
        let error =
            Error::new(format!("`{}` already exists, and is left as it is", spec.display()));
        return Err(error.help("give another name").into());
    }
    let title = spec.file_stem().unwrap_or_default().to_string_lossy();
    create(&spec, &STARTER.replace(STARTER_TITLE, &format!(r#"title="{}""#, escaped(&title))))?;
    let schema = spec.with_file_name(SCHEMA_FILE);
    if !is_taken(&schema) {
        create(&schema, &ordinate_spec::schema())?;
    }
    messages::say(format_args!("To hear it as you edit: ordinate preview {}", for_a_shell(&spec)));
    Ok(())
}

/// `text` as the value of an attribute in double quotes.
fn escaped(text: &str) -> String {
    text.replace(char::is_control, " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('"', "&quot;")
}

fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn create(path: &Path, text: &str) -> Result<()> {
    let (draft, ()) =
        Destination::new(path, &[])?.draft(|out| Ok(out.write_all(text.as_bytes())?))?;
    draft.publish_new()?;
    messages::say(format_args!("wrote {}", path.display()));
    Ok(())
}

/// `path`, in quotes if a shell would take it apart.
fn for_a_shell(path: &Path) -> String {
    let path = path.display().to_string();
    let is_plain = path.chars().all(|it| it.is_alphanumeric() || "./-_".contains(it));
    if is_plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
