//! The types of words, and their constants.

use super::tree::{INTEGER_BOUND, SmvResult};
use crate::base::{Diagnostic, Span, bail};

/// A word's value is the integer that its bits stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WordType {
    pub is_signed: bool,
    pub width: u8,
}

impl WordType {
    pub fn new(is_signed: bool, width: i64, span: Span) -> SmvResult<Self> {
        if !(1..=64).contains(&width) {
            bail!(span, "a word has from 1 to 64 bits, and this would have {width}");
        }
        Ok(Self { is_signed, width: width as u8 })
    }

    /// The value of the low bits. `None` if it is past our integers.
    #[inline]
    pub fn wrap(self, bits: i64) -> Option<i64> {
        let unused = 64 - self.width;
        let raised = bits << unused;
        let value = match self.is_signed {
            true => raised >> unused,
            false => i64::try_from(raised as u64 >> unused).ok()?,
        };
        (-INTEGER_BOUND < value && value < INTEGER_BOUND).then_some(value)
    }

    /// Whether some of its values are past our integers.
    pub fn is_wide(self) -> bool {
        self.width > 62
    }

    /// The least and the greatest value among our integers.
    pub fn range(self) -> (i64, i64) {
        let size = 1 << (self.width - u8::from(self.is_signed)).min(62);
        (if self.is_signed { (-size).max(1 - INTEGER_BOUND) } else { 0 }, size - 1)
    }

    pub fn name(self) -> String {
        format!("{} word[{}]", if self.is_signed { "signed" } else { "unsigned" }, self.width)
    }
}

/// Reads a constant such as `0ub4_1010`, `0sd8_100` or `0h_ff`. `None` if the text is of no such form.
pub fn word_constant(text: &str, span: Span) -> Option<SmvResult<(WordType, i64)>> {
    let (head, digits) = text.strip_prefix('0')?.split_once('_')?;
    let is_signed = head.starts_with('s');
    let (base, width) = head.strip_prefix(['s', 'u']).unwrap_or(head).split_at_checked(1)?;
    let radix = [2, 8, 10, 16]["bodh".find(&base.to_ascii_lowercase())?];
    let digits = digits.replace('_', "");
    let read = || {
        let error = |why: &str| Diagnostic::error(span, format!("`{text}` {why}"));
        let bits = u64::from_str_radix(&digits, radix)
            .map_err(|_| error(&format!("is not a number of 64 bits or fewer in base {radix}")))?;
        let width = match width {
            "" if radix != 10 => digits.len() as i64 * i64::from(radix.ilog2()),
            _ => width.parse().map_err(|_| error("needs its width, as in `0ud8_200`"))?,
        };
        let word = WordType::new(is_signed, width, span)?;
        // A signed decimal is a magnitude, which may follow a minus sign.
        let largest = match is_signed && radix == 10 {
            true => 1 << (word.width - 1),
            false => u64::MAX >> (64 - word.width),
        };
        if bits > largest {
            return Err(error(&format!("does not fit in {width} bits")));
        }
        Ok((word, word.wrap(bits as i64).ok_or_else(|| error("is too large: it overflows"))?))
    };
    Some(read())
}
