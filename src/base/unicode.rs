//! Unicode's letters and normal forms. For the latter, the page borrows the browser's large tables.

pub use forms::{composed, decomposed};

/// Letters of any script with their accents, digits and `_`.
pub fn is_name_character(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    character.is_alphanumeric() || unicode_ident::is_xid_continue(character)
}

#[cfg(not(target_arch = "wasm32"))]
mod forms {
    use unicode_normalization::UnicodeNormalization;

    pub fn composed(text: &str) -> String {
        text.nfc().collect()
    }

    /// With compatibility characters, such as ligatures, taken apart too.
    pub fn decomposed(text: &str) -> String {
        text.nfkd().collect()
    }
}

#[cfg(target_arch = "wasm32")]
mod forms {
    use js_sys::JsString;

    pub fn composed(text: &str) -> String {
        JsString::from(text).normalize("NFC").into()
    }

    pub fn decomposed(text: &str) -> String {
        JsString::from(text).normalize("NFKD").into()
    }
}

pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];

pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}')
}
