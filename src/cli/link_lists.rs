//! Reads a list of links, as it is typed or as a spreadsheet or a form exports it.

use crate::base::joined;

const LINK_STARTS: [&str; 2] = ["#v1=", "#example="];
/// What may stand right beside a link.
const AROUND_A_LINK: [char; 11] = [' ', '\t', '\r', '\n', ',', ';', '|', '"', '<', '>', '`'];
/// The columns with one of these in their heading say who handed in.
const NAMING_WORDS: [&str; 5] = ["name", "student", "email", "mail", "id"];

pub struct ListedLink {
    /// From 1.
    pub line: u64,
    pub student: String,
    /// Empty if the student handed in none.
    pub link: String,
}

pub struct LinkList {
    /// The line that was taken for one.
    pub heading: Option<u64>,
    pub links: Vec<ListedLink>,
}

/// Some mail servers wrap each link in one of their own, which escapes its `#`.
pub fn with_links_unwrapped(text: &str) -> String {
    text.replace("%23v1%3D", "#v1=").replace("%23v1%3d", "#v1=")
}

pub fn count_links(text: &str) -> usize {
    LINK_STARTS.iter().map(|start| text.matches(start).count()).sum()
}

pub fn has_link(text: &str) -> bool {
    count_links(text) > 0
}

struct Row {
    line: u64,
    cells: Vec<String>,
}

impl Row {
    fn has_link(&self) -> bool {
        self.cells.iter().any(|cell| has_link(cell))
    }

    /// A student with no link has an empty cell, or some other address.
    fn is_heading(&self) -> bool {
        let is_a_title = |cell: &String| !cell.is_empty() && !cell.contains("://");
        match &self.cells[..] {
            _ if self.has_link() => false,
            [only] => ["link", "links", "url"].contains(&&*only.to_lowercase()),
            cells => cells.iter().all(is_a_title),
        }
    }
}

fn rows(text: &str, has_quotes: bool) -> Vec<Row> {
    let sample = text.lines().find(|line| has_link(line)).unwrap_or_default();
    let delimiter = b"|;,\t".iter().max_by_key(|&&it| sample.matches(char::from(it)).count());
    let mut reader = csv::ReaderBuilder::new();
    reader.has_headers(false).flexible(true).trim(csv::Trim::All).quoting(has_quotes);
    let mut reader = reader.delimiter(*delimiter.unwrap_or(&b',')).from_reader(text.as_bytes());
    let (mut line, mut counted) = (1, 0);
    let rows = reader.records().flatten().map(|record| {
        // The reader's own line is from before the blank lines that it skips.
        let rest = &text[record.position().map_or(counted, |it| it.byte() as usize)..];
        let start = text.len() - rest.trim_start_matches(['\r', '\n']).len();
        line += text[counted..start].matches('\n').count() as u64;
        counted = start;
        Row { line, cells: record.iter().map(String::from).collect() }
    });
    let is_blank = |row: &Row| row.cells.concat().trim_matches(AROUND_A_LINK).is_empty();
    rows.filter(|row| !is_blank(row) && !row.cells[0].starts_with("sep=")).collect()
}

impl LinkList {
    pub fn read(text: &str) -> Self {
        let mut all = rows(text, true);
        // A quote that is never closed would swallow the students below it.
        let lines_with_links = text.lines().filter(|line| has_link(line)).count();
        if all.iter().filter(|row| row.has_link()).count() < lines_with_links {
            all = rows(text, false);
        }
        let heading = all.first().is_some_and(Row::is_heading).then(|| all.remove(0));
        let is_naming = |title: &String| {
            let title = title.to_lowercase();
            title.split(|it: char| !it.is_alphanumeric()).any(|word| NAMING_WORDS.contains(&word))
        };
        let naming = Vec::from_iter(heading.iter().flat_map(|row| &row.cells).map(is_naming));
        let is_name = |column| !naming.contains(&true) || naming.get(column) == Some(&true);
        let listed = |Row { line, cells }: Row| {
            let words = cells.iter().enumerate().flat_map(|(column, cell)| {
                cell.split(AROUND_A_LINK).filter(|it| !it.is_empty()).map(move |it| (column, it))
            });
            let names = words.clone().filter(|&(column, word)| is_name(column) && !has_link(word));
            // A form may also hold the link that was handed out, and that comes first.
            let last_with = |start| words.clone().rfind(|(_, word)| word.contains(start));
            let link = LINK_STARTS.into_iter().find_map(last_with).unwrap_or_default().1;
            ListedLink { line, student: joined(names.map(|it| it.1), " "), link: link.into() }
        };
        Self { heading: heading.map(|row| row.line), links: all.into_iter().map(listed).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_student_has_one_row_however_the_list_was_written() {
        let both = "Ada L: #v1=a; Bo: #v1=b";
        for (text, expected) in [
            ("Ada L #v1=a\n\n#v1=b Bo\n", both),
            ("Ada L|#v1=a\nBo|#v1=b", both),
            ("sep=;\r\nName;Link\r\n;\r\nAda L;#v1=a\r\nBo;#v1=b\r\n;\r\n", both),
            ("Time,Name,Link,Remarks\n9:00,Ada L,#v1=a,\"hard\nbut fun\"\n9:01,Bo,#v1=b,", both),
            ("Ada L,#example=task,#v1=a\nBo,#v1=task,#v1=b", both),
            ("\"Ada L,#v1=a\nBo,#v1=b", both),
            ("Cy,\nBo,#v1=b", "Cy: ; Bo: #v1=b"),
            ("Cy,https://example.org/\nBo,#v1=b", "Cy https://example.org/: ; Bo: #v1=b"),
            ("not a link\n#v1=b", "not a link: ; : #v1=b"),
            ("Bo ?url=x%23v1%3Db&data=1", "Bo: ?url=x#v1=b&data=1"),
        ] {
            let links = LinkList::read(&with_links_unwrapped(text)).links;
            let found = links.iter().map(|it| format!("{}: {}", it.student, it.link));
            assert_eq!(joined(found, "; "), expected, "{text}");
        }
    }
}
