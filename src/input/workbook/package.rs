//! The parts of a zipped workbook, and the links between them.

use super::faults::damaged;
use super::xml::{Node, walk};
use crate::input::containers::archive::Archive;
use crate::input::error::Result;
use std::collections::HashMap;

/// The most bytes that all the parts read may unpack to. A workbook's cells take several times the memory of their
/// text.
const MAX_UNPACKED: u64 = 256 << 20;

pub(super) struct Package<'a, 'b> {
    archive: &'a mut Archive<'b>,
    places: HashMap<String, usize>,
    unpacked: u64,
}

/// Where one part's links lead.
#[derive(Default)]
pub(super) struct Links {
    by_id: HashMap<String, String>,
    /// The links' paths, by the last word of each link's type, such as `styles`.
    by_kind: HashMap<String, String>,
}

impl Links {
    pub fn get(&self, id: &str) -> Option<&str> {
        self.by_id.get(id).map(String::as_str)
    }
}

/// Normalizes a path, since the programs that write workbooks differ in letter case and in their slashes.
fn tidy(path: &str) -> String {
    let lowered = path.to_lowercase();
    let mut steps = Vec::new();
    for step in lowered.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl<'a, 'b> Package<'a, 'b> {
    pub fn new(archive: &'a mut Archive<'b>) -> Self {
        Package {
            places: archive
                .names
                .iter()
                .map(|name| tidy(name))
                .zip(0..)
                .collect(),
            archive,
            unpacked: 0,
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.places.contains_key(name)
    }

    pub fn part(&mut self, name: &str) -> Result<Vec<u8>> {
        let place = *self
            .places
            .get(name)
            .ok_or_else(|| damaged("a part is missing"))?;
        let bytes = self.archive.unpack(place, self.unpacked, MAX_UNPACKED)?;
        self.unpacked += bytes.len() as u64;
        Ok(bytes)
    }

    /// Reads a part that a workbook may lack, found by its link or else by its usual name. A missing part gives no
    /// bytes.
    pub fn optional(&mut self, links: &Links, kind: &str, ending: &str) -> Result<Vec<u8>> {
        let usual = format!("xl/{}.{ending}", kind.to_lowercase());
        let name = links
            .by_kind
            .get(kind)
            .into_iter()
            .chain([&usual])
            .find(|name| self.has(name));
        name.map_or(Ok(Vec::new()), |name| self.part(name))
    }

    /// The main part of an Excel workbook.
    pub fn workbook(&mut self) -> Result<Option<String>> {
        let linked = self.links("")?.by_kind.remove("officeDocument");
        let usual = ["xl/workbook.xml", "xl/workbook.bin"].map(str::to_owned);
        Ok(linked
            .into_iter()
            .chain(usual)
            .find(|name| self.has(name) && !name.starts_with("word/") && !name.starts_with("ppt/")))
    }

    pub fn links(&mut self, part: &str) -> Result<Links> {
        let (folder, file) = part.rsplit_once('/').unwrap_or(("", part));
        let name = tidy(&format!("{folder}/_rels/{file}.rels"));
        let mut links = Links::default();
        if !self.has(&name) {
            return Ok(links);
        }
        walk(&self.part(&name)?, &mut |node| {
            if let Node::Open("Relationship", tag) = node
                && let [Some(id), kind, Some(target)] =
                    ["Id", "Type", "Target"].map(|name| tag.get(name))
            {
                let within = tidy(&format!("{folder}/{target}"));
                let path = if self.has(&within) && !target.starts_with('/') {
                    within
                } else {
                    tidy(&target)
                };
                let kind = kind.as_deref().and_then(|kind| kind.rsplit('/').next());
                links
                    .by_kind
                    .insert(kind.unwrap_or_default().to_owned(), path.clone());
                links.by_id.insert(id.into_owned(), path);
            }
            Ok(())
        })?;
        Ok(links)
    }
}
