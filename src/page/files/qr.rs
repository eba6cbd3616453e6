//! A link as a QR code, for the lecture hall.

use fast_qr::{ECL, QRBuilder};
use serde::{Deserialize, Serialize};

/// What the largest QR code holds, in bytes.
pub const LONGEST_QR_TEXT: usize = 2953;
/// The blank border that scanners need, in modules.
const QUIET_ZONE: usize = 4;

#[derive(Serialize, Deserialize)]
pub struct QrPicture {
    /// In modules.
    pub side: usize,
    /// The dark modules, as an SVG path.
    pub path: String,
}

impl QrPicture {
    pub fn new(text: &str) -> Option<Self> {
        let code = QRBuilder::new(text).ecl(ECL::L).build().ok()?;
        let modules = code.data[..code.size * code.size].iter().enumerate();
        let square = |(at, _): (usize, _)| {
            format!("M{} {}h1v1h-1z", at % code.size + QUIET_ZONE, at / code.size + QUIET_ZONE)
        };
        let path = modules.filter(|(_, module)| module.value()).map(square).collect();
        Some(Self { side: code.size + 2 * QUIET_ZONE, path })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_text_fits_and_no_longer_one() {
        let fits = |length| QrPicture::new(&"x".repeat(length)).is_some();
        assert!(fits(LONGEST_QR_TEXT) && !fits(LONGEST_QR_TEXT + 1));
    }
}
