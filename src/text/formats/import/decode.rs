//! From the bytes that an editor saved to plain text with `\n` line ends.

use super::hardware::WHAT_IS_READ;
use crate::base::limits::FILE_BYTES;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere it agrees with Unicode.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

const NOT_TEXT: [(&[u8], &str); 5] = [
    (b"%PDF-", "a PDF file"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"{\\rtf", "rich text"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x89PNG", "a picture"),
];

pub fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > FILE_BYTES {
        return Err(format!("the file is past the limit of {} MiB", FILE_BYTES >> 20));
    }
    if let Some((_, what)) = NOT_TEXT.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(format!("the file is {what}, not plain text"));
    }
    if bytes.starts_with(b"aig ") && bytes.get(4).is_some_and(u8::is_ascii_digit) {
        return Err(format!("the file is binary AIGER, which is not read: {WHAT_IS_READ}"));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => utf16(bytes, u16::from_be_bytes),
        _ => Some(utf8_or_windows_1252(bytes)),
    };
    let text = text.ok_or("the file is not plain text, or is damaged UTF-16 or UTF-32")?;
    // Old editors end a file with Ctrl-Z, and some pad it with zeros.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if text.contains('\0') {
        return Err("the file is not plain text: it holds zero bytes".into());
    }
    let text = without_colour_codes(text);
    if text.is_ascii() && !text.contains('\r') {
        return Ok(text);
    }
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    Ok(text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n"))
}

/// Text that was saved from a terminal keeps the codes that coloured it.
fn without_colour_codes(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let after_numbers = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain.extend(after_numbers.strip_prefix('m').map_or(["\u{1b}[", piece], |rest| ["", rest]));
    }
    plain
}

/// A file that was edited on several machines may hold both.
fn utf8_or_windows_1252(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| {
            WINDOWS_1252.chars().nth(usize::from(byte & 0x7f)).unwrap_or(char::from(byte))
        }));
    }
    text
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "title “café €”\nmodel M {}\n";

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for end in ["\n", "\r\n", "\r", "\r\r\n", "\u{2028}"] {
            for mark in ["", "\u{feff}"] {
                let text = mark.to_owned() + &TEXT.replace('\n', end);
                let encodings: [Vec<u8>; 5] = [
                    text.bytes().collect(),
                    text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                    text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                    text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
                ];
                encodings.iter().for_each(|bytes| assert_eq!(decode(bytes).unwrap(), TEXT));
            }
        }
        assert_eq!(decode(b"title \x93caf\xe9 \x80\x94\r\nmodel M {}\r\n\x1a").unwrap(), TEXT);
        assert_eq!(decode(TEXT.replace("M", "\u{1b}[1;32mM\u{1b}[m").as_bytes()).unwrap(), TEXT);
    }

    #[test]
    fn what_is_not_text_is_named() {
        assert!(decode(b"%PDF-1.7").unwrap_err().contains("PDF"));
        assert!(decode(b"\x7fELF\x02\0\0\x01").unwrap_err().contains("not plain text"));
        assert!(decode(b"\xff\xfea\0b").unwrap_err().contains("UTF-16"));
        assert!(decode(&vec![b' '; FILE_BYTES + 1]).unwrap_err().contains("64 MiB"));
    }
}
