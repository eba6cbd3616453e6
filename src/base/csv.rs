//! Lines of comma-separated values, in which users' text stays text.

use super::joined;

/// A spreadsheet would run a field that starts like a formula, so such a field gets a leading `'`.
pub fn csv_line(fields: impl IntoIterator<Item: AsRef<str>>) -> String {
    let field = |text: &str| {
        let is_formula = text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
        let guard = if is_formula && text.parse::<i64>().is_err() || text.starts_with('+') {
            "'"
        } else {
            ""
        };
        // In some languages a spreadsheet parts fields at `;`.
        match text.contains([',', ';', '"', '\t', '\n', '\r']) {
            true => format!("\"{guard}{}\"", text.replace('"', "\"\"")),
            false => format!("{guard}{text}"),
        }
    };
    joined(fields.into_iter().map(|it| field(it.as_ref())), ",") + "\r\n"
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_numbers_may_start_like_a_formula() {
        let line = super::csv_line(["-3", "-a", "+1", "=1+1", " @x", "a,\"b\"", "x;=1", "", "π"]);
        assert_eq!(line, "-3,'-a,'+1,'=1+1,' @x,\"a,\"\"b\"\"\",\"x;=1\",,π\r\n");
    }
}
