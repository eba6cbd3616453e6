//! A file to import, and what kind of text it holds.

use super::{dot, explicit, hardware};
use crate::{
    model::{program, smv},
    text::document,
};
use serde::{Deserialize, Serialize};

/// What a file contributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    /// Models and checks, in Lockstep's own syntax. What is not recognised is taken for this.
    Document,
    /// NuSMV, AutoHyper's explicit system or Boolean program, or DOT. Said of a document, it means its models.
    Model,
    Formula,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    /// Its stem names the model.
    pub name: String,
    pub text: String,
    pub content: Content,
}

impl File {
    /// Recognises the file by its text, which `decode` gives. The name's ending is ignored.
    pub fn new(name: &str, text: String) -> Self {
        let is_model = smv::is_model(&text)
            || program::is_boolean_program(&text)
            || explicit::is_system(&text)
            || dot::is_graph(&text);
        let content = if is_model || hardware::is_circuit(&text) {
            Content::Model
        } else if document::is_formula(&text) {
            Content::Formula
        } else {
            Content::Document
        };
        Self { name: name.to_owned(), text, content }
    }

    pub(super) fn stem(&self) -> &str {
        let base = self.name.rsplit(['/', '\\']).next().unwrap_or_default();
        let stem = base.rsplit_once('.').map_or(base, |(stem, _)| stem);
        if stem.contains(char::is_alphanumeric) { stem } else { "M" }
    }
}
