//! The specs that a spec includes. All are parsed before any is read, and each only once.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use ordinate_report::{Error, Place, Result, quoted};

use super::named_files::NamedFiles;
use crate::limits::{DEEPEST_ELEMENT, MOST_ATTRIBUTES, MOST_ELEMENTS, MOST_MISTAKES};
use crate::vocabulary::{self, Element, Role, VERSION};
use crate::xml::{self, Node, Tree};

/// Each included spec and its folder.
#[derive(Default)]
pub(super) struct Included {
    specs: Vec<(Tree, PathBuf)>,
    /// The first `<include>` that names each.
    places: HashMap<Place, usize>,
}

/// The state of finding them.
struct Search<'s, 'a> {
    found: Included,
    files: &'s mut NamedFiles<'a>,
    mistakes: &'s mut Vec<Error>,
    seen: HashSet<PathBuf>,
    /// The files that are being searched, outermost first, each with its name.
    chain: Vec<(PathBuf, String)>,
    /// The elements and the attributes of all so far.
    size: [usize; 2],
}

impl Included {
    /// Those of the spec `name`, whose own folder is that of `files`.
    pub(super) fn by(
        name: &str,
        tree: &Tree,
        files: &mut NamedFiles<'_>,
        mistakes: &mut Vec<Error>,
    ) -> Self {
        let own = Path::new(name).file_name().unwrap_or_default().to_string_lossy();
        let chain = vec![(files.identity(&files.resolve(&own)), own.into_owned())];
        let mut search = Search {
            found: Self::default(),
            files,
            mistakes,
            seen: HashSet::new(),
            chain,
            size: tree.size(),
        };
        search.within(tree.root());
        search.found
    }

    /// The root and the folder of the spec that an `<include>` brings, if it brings one.
    pub(super) fn at(&self, include: Node<'_>) -> Option<(Node<'_>, &Path)> {
        let (tree, folder) = &self.specs[*self.places.get(&include.place())?];
        Some((tree.root(), folder))
    }

    /// The elements that each brings, at any depth, with its folder.
    pub(super) fn specs(&self) -> impl Iterator<Item = (impl Iterator<Item = Node<'_>>, &Path)> {
        self.specs.iter().map(|(tree, folder)| {
            (tree.root().children().filter(|&it| is_brought(it)).flat_map(Node::subtree), &**folder)
        })
    }

    /// The elements that all bring.
    pub(super) fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.specs().flat_map(|(nodes, _)| nodes)
    }
}

impl Search<'_, '_> {
    fn within(&mut self, root: Node<'_>) {
        for node in root.children().filter(|node| node.is("include")) {
            let Some(file) = node.attribute("file").filter(|_| self.mistakes.len() < MOST_MISTAKES)
            else {
                continue;
            };
            if let Err(error) = self.add(&file.value(), node.place(), file.value_place()) {
                self.mistakes.push(error.at(&file.value_place()));
            }
        }
    }

    fn add(&mut self, name: &str, include: Place, name_place: Place) -> Result<()> {
        let path = self.files.resolve(name);
        let identity = self.files.identity(&path);
        if let Some(first) = self.chain.iter().position(|(outer, _)| *outer == identity) {
            let names = self.chain[first..].iter().map(|(_, name)| name.as_str()).chain([name]);
            let circle = names.map(quoted).collect::<Vec<_>>().join(" → ");
            let error =
                Error::new(format!("these files include one another in a circle: {circle}"));
            return Err(error.help("move what they share into a file that includes neither"));
        }
        if self.chain.len() == DEEPEST_ELEMENT {
            let error =
                Error::limit(format!("files are included more than {DEEPEST_ELEMENT} deep"));
            return Err(error.help("include more of them from the first spec"));
        }
        if !self.seen.insert(identity.clone()) {
            return Ok(());
        }
        let document = xml::decode(&path.to_string_lossy(), &self.files.bytes(name)?)?;
        let (tree, slips) = xml::parse(document.included_at(name_place))?;
        self.mistakes.extend(slips);
        score_element(tree.root())?;
        self.size = [0, 1].map(|kind| self.size[kind] + tree.size()[kind]);
        if self.size[0] > MOST_ELEMENTS || self.size[1] > MOST_ATTRIBUTES {
            let most = format!("{MOST_ELEMENTS} elements or {MOST_ATTRIBUTES} attributes");
            let error =
                Error::limit(format!("with {}, the spec has more than {most}", quoted(name)));
            return Err(error.help("keep long runs of plain notes in a `<midi file>`"));
        }
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let outer = std::mem::replace(&mut self.files.folder, folder);
        self.chain.push((identity, name.to_owned()));
        self.within(tree.root());
        self.chain.pop();
        self.found.places.insert(include, self.found.specs.len());
        self.found.specs.push((tree, std::mem::replace(&mut self.files.folder, outer)));
        Ok(())
    }
}

/// Whether an `<include>` brings this child of a score. It brings an unknown one, which is then refused.
pub(super) fn is_brought(node: Node<'_>) -> bool {
    vocabulary::element(node.name()).is_none_or(|element| {
        element.role != Role::Structure
            || ["section", "voice", "choir", "include"].contains(&element.name)
    })
}

/// The description of `<score>`. Another root or version is refused before its unknown names can be blamed.
pub(super) fn score_element(root: Node<'_>) -> Result<&'static Element> {
    let element = vocabulary::element(root.name()).filter(|element| element.name == "score");
    let element = element.ok_or_else(|| {
        Error::new(format!("a spec begins with `<score>`, not {}", xml::tag(root)))
            .help("put everything between `<score>` and `</score>`")
            .at(&root.name_place())
    })?;
    let Some(attribute) = root.attribute("version") else { return Ok(element) };
    let text = attribute.value();
    let error = match ordinate_time::Value::from(&*text).number() {
        Some(number) if number == VERSION as f64 => return Ok(element),
        Some(number) if number > VERSION as f64 => Error::new(format!(
            "the spec is of version {}, and this release reads version {VERSION}",
            quoted(text)
        ))
        .help("install a later release of Ordinate"),
        _ => Error::new(format!("there is no version {} of the format", quoted(text)))
            .help(format!("write `version=\"{VERSION}\"`")),
    };
    Err(error.at(&attribute.value_place()))
}
