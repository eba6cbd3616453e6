//! Files that are brought one by one add up, in whichever order they come.

use super::changes::splice::Splicer;
use super::{BLANK, Workspace};
use crate::text::document::{WrittenModel, parse};
use crate::text::formats::import::{Content, File, assemble};
use std::{ops::Range, rc::Rc};

/// What stands for the name of a text that is pasted.
pub const PASTED: &str = "Pasted";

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

    /// Model files that are brought again, after they were edited elsewhere, take the place of their
    /// models. Gives the new text, and the names of the models that were replaced.
    pub fn replace_models(
        &mut self,
        workspace: &Workspace,
        files: &[File],
    ) -> Option<(String, Vec<String>)> {
        if count(files, Content::Model) < files.len() || **workspace.text() == *BLANK {
            return None;
        }
        let (text, own) = (workspace.text(), &workspace.document().models);
        let (mut splicer, mut replaced, mut others) = (Splicer::new(text), Vec::new(), Vec::new());
        for file in files {
            let earlier = self.files.iter().rfind(|it| it.name == file.name).and_then(models_of);
            let (models, count_before) = (models_of(file)?, replaced.len());
            for (name, body) in models.into_iter().filter(|_| file.name != PASTED) {
                // A model that has been renamed is known by the text that it came with.
                let was = earlier.iter().flatten().find(|it| it.0 == name).map(|it| &*it.1);
                let renamed = || own.iter().find(|it| Some(&text[body_span(it)]) == was);
                let model = own.iter().find(|it| *it.name.text == name).or_else(renamed);
                if let Some(model) =
                    model.filter(|it| !replaced.contains(&it.name.text.to_string()))
                {
                    splicer.overwrite(body_span(model), body);
                    replaced.push(model.name.text.to_string());
                }
            }
            others.extend((replaced.len() == count_before).then(|| file.clone()));
        }
        let mut new = Some(splicer.finish()).filter(|_| !replaced.is_empty())?;
        if !others.is_empty() {
            new = assemble(&new, &others, None).ok()?.text;
        }
        for file in files {
            self.files
                .iter_mut()
                .filter(|it| it.name == file.name)
                .for_each(|it| it.clone_from(file));
        }
        if self.text == *text && others.is_empty() {
            self.text = new.as_str().into();
        }
        Some((new, replaced))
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

/// What follows the model's name.
fn body_span(model: &WrittenModel) -> Range<usize> {
    model.name.span.end as usize..model.span.end as usize
}

/// The name and the body of each model that the file makes.
fn models_of(file: &File) -> Option<Vec<(String, String)>> {
    let text = assemble("", std::slice::from_ref(file), None).ok()?.text;
    let models = parse(&text).document.models.into_iter();
    Some(models.map(|it| (it.name.text.to_string(), text[body_span(&it)].into())).collect())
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
    fn a_file_that_comes_again_replaces_its_model_even_under_another_name() {
        let file =
            |name: &str, top| File::new(name, format!("MODULE main VAR n : 0..{top}; -- # {top}"));
        let document = |top, name| {
            let model = format!("model {name} smv \"\"\"\n{}\n\"\"\"", file("", top).text);
            format!("# mine\n{model}\nnote \"kept\"\ncheck forall A in {name}. G n[A] < 2\n")
        };
        for name in ["p", "Renamed"] {
            let mut imported = ImportedFiles { files: vec![file("p.smv", 1)], text: "".into() };
            let workspace = Workspace::new(&document(1, name), 0);
            for other in ["q.smv", PASTED] {
                assert_eq!(imported.replace_models(&workspace, &[file(other, 2)]), None);
            }
            let replaced = imported.replace_models(&workspace, &[file("p.smv", 2)]);
            assert_eq!(replaced, Some((document(2, name), vec![name.into()])));
        }
    }

    #[test]
    fn only_other_tools_texts_are_foreign() {
        assert!(is_foreign(FORMULA) && is_foreign("MODULE main VAR n : 0..1;"));
        assert!(!is_foreign("forall A. G a[A]") && !is_foreign("model M {") && !is_foreign("a &"));
    }
}
