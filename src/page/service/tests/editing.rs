//! The page checks again only when the fingerprint changes. Whatever the edits, what it then shows
//! must be what the command line says of the text.

use super::*;
use crate::page::editor::{EditSource, Workspace};
use crate::{Options, check};

const DOCUMENTS: [&str; 3] = [
    "model M smv \"\"\"\nMODULE cell VAR x : boolean; ASSIGN init(x) := FALSE; next(x) := !x;
MODULE main VAR p : cell; m : array 0..1 of boolean;\n\"\"\"\ncheck forall A. G (p .x[A] | m[0] _A)\n",
    "title \"t\"\nmodel K { init s\n s @ 0,0 {a, n=-1} -> s, t # c\n t {n=1} -> s }\nnote \"n\"
check forall A. exists B. G (a_A <-> X a[B]) & n[A] > - 2\n note \"m\"\n prophecy X a\n",
    "model K { init s\n s {a} -> s, t\n t -> s }\ncheck \\forall \\pi. \\Box~(a_\\pi \\to F a π)\n engine exact\n",
];

/// `None` is an error.
fn answer(text: &str) -> Option<Verdict> {
    let mut replies = Page::new(text).ask(Job::Check).into_iter();
    let outcome = replies.find_map(|reply| match reply {
        Reply::Answer { verdict, is_final: true, .. } => Some(Some(verdict)),
        Reply::Rejected(_) | Reply::Failed(_) => Some(None),
        _ => None,
    });
    outcome.unwrap_or_else(|| panic!("the page would wait for good on\n{text}"))
}

#[test]
fn after_any_edits_the_page_shows_the_command_lines_verdict() {
    let (mut rng, mut skipped, mut verdicts) = (fastrand::Rng::with_seed(14), 0, 0);
    for document in DOCUMENTS.iter().cycle().take(900) {
        let mut workspace = Workspace::new(document, 0);
        // The fingerprint of the last check that was asked for, and its outcome if it could run.
        let mut last: Option<(_, Option<Option<Verdict>>)> = None;
        for _ in 0..8 {
            let text = workspace.text().to_string();
            let can_run = workspace.blocking_error().is_none() && workspace.check().is_some();
            let is_kept = last.as_ref().is_some_and(|it| it.0 == *workspace.fingerprint());
            if !is_kept {
                last = Some((workspace.fingerprint().clone(), can_run.then(|| answer(&text))));
            }
            if can_run && workspace.parsed().errors.is_empty() {
                let said = check(&text, &Options::default()).ok().map(|it| it.verdicts()[0]);
                assert_eq!(last.as_ref().unwrap().1, Some(said), "{text}");
                (skipped, verdicts) =
                    (skipped + usize::from(is_kept), verdicts + usize::from(said.is_some()));
            }
            let mut letters = Vec::from_iter(text.chars());
            let blanks = (0..letters.len()).filter(|&at| letters[at].is_whitespace());
            let blank = rng.choice(Vec::from_iter(blanks)).unwrap();
            match rng.u8(..8) {
                0..=2 => drop(letters.remove(blank)),
                3 => drop(letters.remove(rng.usize(..letters.len()))),
                4..=6 => letters.insert(
                    rng.usize(..letters.len()),
                    rng.choice("    \n#!".chars().collect::<Vec<_>>()).unwrap(),
                ),
                _ => {
                    workspace.undo();
                    continue;
                }
            }
            workspace.set_text(String::from_iter(letters), EditSource::Gesture);
        }
    }
    assert!(skipped > 100 && verdicts > 100, "{skipped} {verdicts}");
}

#[test]
fn one_click_mends_a_mistyped_name_wherever_it_is_read() {
    let models = "model K { init s  s {out, job=idle} -> s }\nmodel L { init s  s {ouy} -> s }\ncheck forall A in K. forall B in K. forall C in L. ";
    for (typed, mended) in [
        ("G (ouy[A] = (ouy_B)) | ouy[C]", "G (out[A] = (out[B])) | ouy[C]"),
        ("G(ouy[A])", "G(out[A])"),
        ("!Gout[A]", "!(G out[A])"),
        ("job[A] = \"idel\"", "job[A] = \"idle\""),
        ("job[A] = idel", "job[A] = idle"),
        ("jop[A] = idle", "job[A] = idle"),
        ("out[a]", "out[A]"),
    ] {
        let mut workspace = Workspace::new(&format!("{models}{typed}"), 0);
        let fault =
            Page::new(workspace.text()).ask(Job::Check).into_iter().find_map(|reply| match reply {
                Reply::Warnings(warnings) => warnings.into_iter().next(),
                Reply::Rejected(error) => Some(error),
                _ => None,
            });
        let (_, edit) = workspace.remedy(&fault.unwrap()).expect(typed);
        workspace.edit(&edit, EditSource::Gesture).unwrap();
        assert_eq!(**workspace.text(), format!("{models}{mended}"));
    }
}
