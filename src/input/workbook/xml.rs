//! XML as a stream of tags and texts, without namespaces.

use super::faults::damaged;
use crate::input::error::Result;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;

pub(super) enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let attribute = attributes
            .with_checks(false)
            .map_while(|attribute| attribute.ok())
            .find(|attribute| attribute.key.local_name().as_ref() == name)?;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok()
    }

    pub fn is(&self, name: &str, values: &[&str]) -> bool {
        self.get(name)
            .is_some_and(|value| values.contains(&&*value))
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.is(name, &["1", "true"])
    }

    pub fn number(&self, name: &str) -> Result<Option<u32>> {
        let number = self.get(name).map(|text| text.trim().parse());
        number
            .transpose()
            .map_err(|_| damaged(format!("`{name}` is no whole number")))
    }
}

pub(super) fn walk(bytes: &[u8], visit: &mut dyn FnMut(Node) -> Result) -> Result {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0_i64;
    loop {
        match reader.read_event().map_err(damaged)? {
            // Each `Choice` is for programs that know some extension. The `Fallback` after them is for all others.
            Event::Start(tag) if tag.local_name().as_ref() == "Choice" => {
                reader.read_to_end(tag.name()).map_err(damaged)?;
            }
            Event::Start(tag) => {
                depth += 1;
                visit(Node::Open(tag.local_name().as_ref(), Tag(&tag)))?;
            }
            Event::End(tag) => {
                depth -= 1;
                visit(Node::Close(tag.local_name().as_ref()))?;
            }
            Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(damaged)? {
                Some(character) => visit(Node::Text(character.encode_utf8(&mut [0; 4])))?,
                None => visit(Node::Text(
                    resolve_xml_entity(&name).ok_or_else(|| damaged("an entity is not defined"))?,
                ))?,
            },
            Event::Eof if depth == 0 => return Ok(()),
            Event::Eof => return Err(damaged("a part is cut off")),
            _ => {}
        }
    }
}
