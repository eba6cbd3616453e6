//! Links: a whole document, and a place in it, in the fragment of an address.

use crate::base::limits;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{deflate::compress_to_vec, inflate};

const CUT_OFF: &str = "this link is cut off or damaged: ask for the whole link, or for the file";

#[derive(Clone, Debug, PartialEq)]
pub enum LinkSource {
    Text(String),
    /// The name of a gallery entry.
    Example(String),
}

/// Where in the document a link leads.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LinkPlace {
    /// From 0, though links count from 1.
    pub check: usize,
    pub step: Option<usize>,
    pub present: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Link {
    pub source: LinkSource,
    pub place: LinkPlace,
}

impl Link {
    /// The fragment, with its `#`.
    pub fn encode(&self) -> String {
        let mut fragment = match &self.source {
            LinkSource::Example(name) => format!("#example={name}"),
            LinkSource::Text(text) => {
                // The best compression is too slow for a page that links a large text as it is typed.
                let level = if text.len() < 100_000 { 10 } else { 3 };
                format!("#v1={}", URL_SAFE_NO_PAD.encode(compress_to_vec(text.as_bytes(), level)))
            }
        };
        let LinkPlace { check, step, present } = self.place;
        if check > 0 {
            fragment += &format!("&check={}", check + 1);
        }
        if let Some(step) = step {
            fragment += &format!("&step={step}");
        }
        if present {
            fragment += "&present=1";
        }
        fragment
    }

    /// Reads a whole address, or its fragment. `None` if that names no document.
    pub fn decode(address: &str) -> Result<Option<Self>, String> {
        let Some((_, fragment)) = address.trim().split_once('#') else { return Ok(None) };
        let (mut source, mut place) = (None, LinkPlace::default());
        for field in unescaped(fragment).split('&') {
            let (key, rest) = field.split_once('=').unwrap_or((field, ""));
            // A link in a sentence is often copied with what follows it.
            let value = rest.split(|letter| !is_in_a_value(letter)).next().unwrap_or_default();
            let value = value.trim_end_matches('_');
            match key {
                "v1" => source = Some(LinkSource::Text(unpack_wrapped(rest)?)),
                "example" => source = Some(LinkSource::Example(value.to_owned())),
                "check" => place.check = value.parse().unwrap_or(1_usize).saturating_sub(1),
                "step" => place.step = value.parse().ok(),
                "present" => place.present = value == "1",
                _ if key.strip_prefix('v').is_some_and(|n| n.parse::<u32>().is_ok()) => {
                    return Err(format!("this link is in format {key}, from a newer Lockstep"));
                }
                _ => {}
            }
        }
        Ok(source.map(|source| Self { source, place }))
    }
}

fn is_in_a_value(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "-_".contains(letter)
}

/// Undoes what mail and chat do to an address: `%3E` for `>`, and `&amp;` for `&`.
fn unescaped(fragment: &str) -> String {
    let fragment = fragment.replace("%25", "%");
    let mut pieces = fragment.split('%');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            // A space that does not indent a wrapped line ends the link.
            Some(b' ') if !text.ends_with(char::is_whitespace) => text.extend(["+", &piece[2..]]),
            Some(byte) => text.extend([char::from(byte)].into_iter().chain(piece[2..].chars())),
            None => text.extend(["%", piece]),
        }
    }
    text.replace("&amp;", "&")
}

/// Mail programs wrap long lines, so the payload may go on after a space, or a sentence may.
fn unpack_wrapped(text: &str) -> Result<String, String> {
    let end = text.find(|it: char| !is_in_a_value(it) && !it.is_whitespace()).unwrap_or(text.len());
    let mut words = text[..end].split_whitespace();
    let first = words.clone().next().unwrap_or_default();
    // Chat puts `_` around italics.
    let outcome = unpack(first).or_else(|_| unpack(first.trim_end_matches('_')));
    outcome.or_else(|_| unpack(&String::from_iter(&mut words)))
}

fn unpack(payload: &str) -> Result<String, String> {
    let packed = URL_SAFE_NO_PAD.decode(payload).map_err(|_| CUT_OFF)?;
    let limit = limits::LINK_TEXT_BYTES;
    match inflate::decompress_to_vec_with_limit(&packed, limit) {
        Ok(bytes) => String::from_utf8(bytes).map_err(|_| CUT_OFF.into()),
        Err(error) if error.status == inflate::TINFLStatus::HasMoreOutput => {
            Err(format!("this link's text is past the limit of {} MiB", limit >> 20))
        }
        Err(_) => Err(CUT_OFF.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn link(text: &str) -> Link {
        let place = LinkPlace { check: 1, step: Some(0), present: true };
        Link { source: LinkSource::Text(text.into()), place }
    }

    #[test]
    fn a_link_opens_to_what_it_was_made_from() {
        let link = link("title \"∀π\"\r\n");
        let address = format!("https://example.org/a/?b=1{}", link.encode());
        assert!(address.ends_with("&check=2&step=0&present=1"));
        assert_eq!(Link::decode(&format!("{address}).")), Ok(Some(link.clone())));
        assert_eq!(Link::decode(&address), Ok(Some(link)));
    }

    #[test]
    fn what_mail_and_chat_do_to_a_link_is_no_damage() {
        let sources = (0..12).map(|it| link(&"model M {} ".repeat(it)).source);
        for source in sources.chain([LinkSource::Example("gcw-none".into())]) {
            for place in [link("").place, LinkPlace::default()] {
                let link = Link { source: source.clone(), place };
                let fragment = link.encode();
                let tails = [
                    "%3E",
                    "%22",
                    "%20",
                    "%3e.",
                    "%22%3Ehere",
                    "%20and%20more",
                    "%E2%80%9D",
                    "%2522",
                    "%0D%0A",
                    "*",
                    "_",
                    "%",
                ];
                let mut mangled = Vec::from(tails.map(|tail| format!("{fragment}{tail}")));
                mangled.extend([
                    fragment.replace('&', "&amp;"),
                    fragment.replace('=', "%3D").replace('&', "%26"),
                ]);
                if fragment.starts_with("#v1") {
                    mangled.push(format!("{}%0A%20{}%20is%20it", &fragment[..6], &fragment[6..]));
                }
                for address in mangled {
                    assert_eq!(Link::decode(&address), Ok(Some(link.clone())), "{address}");
                }
            }
        }
    }

    #[test]
    fn a_link_cut_anywhere_says_so() {
        let fragment = link("model M { init s  s -> s }\ncheck forall A. G true").encode();
        for length in "#v1=".len()..fragment.find('&').unwrap() {
            assert!(Link::decode(&fragment[..length]).unwrap_err().contains("cut off"));
            let followed = format!("{}%20Sent%20from%20my%20phone", &fragment[..length]);
            assert!(Link::decode(&followed).unwrap_err().contains("cut off"));
        }
    }

    #[test]
    fn a_link_that_inflates_past_the_limit_is_refused() {
        let fragment = link(&" ".repeat(limits::LINK_TEXT_BYTES + 1)).encode();
        assert!(Link::decode(&fragment).unwrap_err().contains("8 MiB"));
    }
}
