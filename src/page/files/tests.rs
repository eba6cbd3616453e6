use super::*;

const FORMULA: &str = "forall A. exists B. G {\"n\"_A = \"n\"_B}";

fn model(name: &str, top: usize) -> File {
    File::new(name, format!("MODULE main VAR n : 0..{top}; -- # {top}"))
}

fn formula() -> File {
    File::new("f.hq", FORMULA.into())
}

struct Page {
    text: String,
    files: ImportedFiles,
}

impl Page {
    fn with(drops: &[&[File]]) -> Self {
        let text = "model p { init a\n a -> a }\ncheck forall A. true".into();
        let mut page = Self { text, files: ImportedFiles::default() };
        drops.iter().for_each(|files| _ = page.drop(files).unwrap());
        page
    }

    fn drop(&mut self, files: &[File]) -> Result<ImportOutcome, String> {
        let import = self.files.clone().import(files.to_vec(), &self.text, 0)?;
        (self.text, self.files) = (import.text, import.files);
        Ok(import.outcome)
    }
}

fn replaced(name: &str) -> Result<ImportOutcome, String> {
    Ok(ImportOutcome::Replaced(vec![name.into()]))
}

#[test]
fn the_formula_may_come_before_between_or_after_the_models() {
    let [p, q, f] = [[model("p.smv", 1)], [model("q.smv", 2)], [formula()]];
    for drops in [[&f[..], &p, &q], [&p, &f, &q], [&p, &q, &f]] {
        let text = Page::with(&drops).text;
        assert!(text.ends_with("check forall A in p. exists B in q. G (n[A] = n[B])\n"), "{text}");
    }
}

#[test]
fn a_file_that_comes_again_replaces_its_model_and_nothing_else() {
    for (name, again) in [("p", vec![]), ("Renamed", vec![]), ("p", vec![formula()])] {
        let mut page = Page::with(&[&[model("p.smv", 1), formula()]]);
        page.text = format!("title \"Mine\"\n{}", page.text.replace(" p", &format!(" {name}")));
        let expected = page.text.replace("0..1; -- # 1", "0..2; -- # 2");
        assert_eq!(page.drop(&[vec![model("p.smv", 2)], again].concat()), replaced(name));
        assert_eq!(page.text, expected);
    }
}

#[test]
fn a_copy_under_another_name_stays_a_model_of_its_own() {
    let mut page = Page::with(&[&[model("p.smv", 1), model("q.smv", 1), formula()]]);
    assert_eq!(page.drop(&[model("q.smv", 2)]), replaced("q"));
    assert!(page.text.contains("0..1") && page.text.contains("A in p. exists B in q."));
}

#[test]
fn no_model_is_replaced_on_a_guess() {
    assert_eq!(Page::with(&[]).drop(&[model("p.smv", 1)]), Ok(ImportOutcome::NewDocument));
    assert_eq!(
        Page::with(&[&[model(PASTED, 1)]]).drop(&[model(PASTED, 2)]),
        Ok(ImportOutcome::Added)
    );
    let mut page = Page::with(&[&[model("p.smv", 1), model("p.smv", 2), formula()]]);
    assert_eq!(page.drop(&[model("p.smv", 2)]), replaced("p_2"));
    assert!(page.drop(&[model("p.smv", 3)]).unwrap_err().contains("Both `p` and `p_2`"));
    assert_eq!(page.drop(&[model("p_2.smv", 3)]), replaced("p_2"));
}

#[test]
fn only_other_tools_texts_are_foreign() {
    assert!(is_foreign(FORMULA) && is_foreign("MODULE main VAR n : 0..1;"));
    assert!(!is_foreign("forall A. G a[A]") && !is_foreign("model M {") && !is_foreign("a &"));
}

#[test]
fn a_file_that_comes_again_renews_the_checks_of_its_specifications() {
    let with = |rest: &str| [File::new("p.smv", format!("MODULE main VAR n : 0..1;\n{rest}"))];
    let [old, new] = [
        with("SPEC AG n = 0 LTLSPEC F n = 0 LTLSPEC G n = 0"),
        with("LTLSPEC X n = 1 SPEC EF n = 1"),
    ];
    assert_eq!(Page::with(&[&old, &new]).text.trim_end(), Page::with(&[&new]).text.trim_end());
    let text = Page::with(&[&old, &[formula()], &new]).text;
    assert!(
        text.contains("X (n[A] = 1)") && text.contains("exists B") && !text.contains("= 0"),
        "{text}"
    );
    // A document with a formula never had them.
    assert_eq!(Page::with(&[&[old[0].clone(), formula()], &new]).text.matches("check ").count(), 1);
    assert_eq!(Page::with(&[&old]).drop(&[model("q.smv", 1)]), Ok(ImportOutcome::Added));
}
