//! Files that are brought one by one add up, in whichever order they come.

use super::{BLANK, Workspace};
use crate::text::document::parse;
use crate::text::formats::import::{Content, File, assemble};
use std::rc::Rc;

/// The files that made the open document.
#[derive(Default)]
pub struct ImportedFiles {
    files: Vec<File>,
    /// What came of them. Once it is edited, later files no longer add to these.
    text: Rc<str>,
}

pub struct ImportPlan {
    pub files: Vec<File>,
    /// The files are added to the open document, and else they make a new one.
    pub joins: bool,
}

fn count(files: &[File], content: Content) -> usize {
    files.iter().filter(|file| file.content == content).count()
}

impl ImportedFiles {
    pub fn plan(&self, workspace: &Workspace, files: Vec<File>) -> ImportPlan {
        let earlier = if self.text == *workspace.text() { &self.files[..] } else { &[] };
        let traces = workspace.check().map_or(0, |check| check.prefix().len());
        let models = count(&files, Content::Model);
        // A formula that came earlier still has quantifiers for these models.
        if models == files.len()
            && count(earlier, Content::Formula) > 0
            && count(earlier, Content::Model) + models <= traces
        {
            return ImportPlan { files: [earlier, &files].concat(), joins: false };
        }
        let awaits_formula = workspace.check().is_none() && **workspace.text() != *BLANK;
        let joins = count(&files, Content::Document) == 0 && (models == 0 || awaits_formula);
        ImportPlan { files, joins }
    }

    /// `before` is the text that the import found, and `after` the one that it left.
    pub fn record(&mut self, import: ImportPlan, before: &str, after: Rc<str>) {
        if !import.joins || *self.text != *before {
            self.files.clear();
        }
        self.files.extend(import.files);
        self.text = after;
    }
}

/// Whether a pasted text is another tool's model or formula, which would be an error as it stands.
pub fn is_foreign(text: &str) -> bool {
    let file = File::new("", text.to_owned());
    file.content != Content::Document
        && !parse(&format!("check {text}")).errors.is_empty()
        && assemble("", &[file], None).is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMULA: &str = "forall A. exists B. G {\"n\"_A = \"n\"_B}";

    fn after(files: [(&str, &str); 3]) -> String {
        let mut workspace = Workspace::new("model K { init a\n a -> a }\ncheck forall A. true", 0);
        let mut imported = ImportedFiles::default();
        for (name, text) in files {
            let import = imported.plan(&workspace, vec![File::new(name, text.into())]);
            let before = workspace.text().clone();
            let base = if import.joins { &before } else { "" };
            workspace = Workspace::new(&assemble(base, &import.files, None).unwrap().text, 9);
            imported.record(import, &before, workspace.text().clone());
        }
        workspace.formula_line()
    }

    #[test]
    fn the_formula_may_come_before_between_or_after_the_models() {
        let p = ("p.smv", "MODULE main VAR n : 0..1;");
        let (q, f) = (("q.smv", "MODULE main VAR n : 0..2;"), ("f.hq", FORMULA));
        for files in [[f, p, q], [p, f, q], [p, q, f]] {
            assert_eq!(after(files), "forall A in p. exists B in q. G (n[A] = n[B])");
        }
    }

    #[test]
    fn only_other_tools_texts_are_foreign() {
        assert!(is_foreign(FORMULA) && is_foreign("MODULE main VAR n : 0..1;"));
        assert!(!is_foreign("forall A. G a[A]") && !is_foreign("model M {") && !is_foreign("a &"));
    }
}
