//! One JSON object on one line, with its keys in the order in which they are added.

use std::fmt::Display;

use serde::Serialize;

/// The text so far, without the closing brace.
pub struct Object(Vec<u8>);

impl Object {
    pub fn new() -> Self {
        let mut text = Vec::with_capacity(128);
        text.push(b'{');
        Self(text)
    }

    pub fn with(mut self, key: &str, value: impl Serialize) -> Self {
        self.add_key(key);
        serde_json::to_writer(&mut self.0, &value).expect("every key is a string");
        self
    }

    /// Leaves out the key if there is no value.
    pub fn with_some(self, key: &str, value: Option<impl Serialize>) -> Self {
        if let Some(value) = value { self.with(key, value) } else { self }
    }

    /// Adds the printed `value` as a string.
    pub fn text(self, key: &str, value: impl Display) -> Self {
        self.with(key, format_args!("{value}"))
    }

    /// Adds a list of objects, one for each item, whose keys `fill` adds.
    pub fn objects<T>(mut self, key: &str, items: &[T], fill: impl Fn(Self, &T) -> Self) -> Self {
        self.add_key(key);
        self.0.push(b'[');
        for (index, item) in items.iter().enumerate() {
            self.0.extend(if index == 0 { "{" } else { ",{" }.bytes());
            self = fill(self, item);
            self.0.push(b'}');
        }
        self.0.push(b']');
        self
    }

    pub fn finish(mut self) -> String {
        self.0.push(b'}');
        String::from_utf8(self.0).expect("JSON is UTF-8")
    }

    /// `key` needs no escapes.
    fn add_key(&mut self, key: &str) {
        let opening = if self.0.ends_with(b"{") { "\"" } else { ",\"" };
        [opening, key, "\":"].iter().for_each(|part| self.0.extend_from_slice(part.as_bytes()));
    }
}
