//! The `lockstep` program. This is the only module that touches files and terminals. Read
//! `arguments.rs` first, and then `checking.rs`.

mod arguments;
mod checking;
mod convert;
mod input;
mod link_lists;
mod marking;
mod panels;
mod status;
mod submissions;
mod terminal;

use crate::{api, base::limits::LINK_TEXT_BYTES};
use arguments::{Arguments, Command, Inputs};
use clap::Parser;
use input::Input;
use status::{Exit, Status};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Check { inputs, search, json, evidence } => {
            checking::check(&inputs, &search.options(), json || evidence, evidence)
        }
        Command::Link { inputs, base } => link(&inputs, &base),
        Command::Mark(marking) => marking::mark(&marking),
        Command::Convert(conversion) => convert::convert(&conversion),
    };
    let (Ok(status) | Err(status)) = result;
    ExitCode::from(status as u8)
}

fn link(inputs: &Inputs, base: &str) -> Exit<Status> {
    let text = Input::read(inputs)?.imported.text;
    if text.len() > LINK_TEXT_BYTES {
        let limit = LINK_TEXT_BYTES >> 20;
        return Err(terminal::refuse(&format!("the text is past a link's limit of {limit} MiB")));
    }
    let page = base.split('#').next().unwrap_or_default();
    terminal::print(&format!("{page}{}\n", api::link(&text)))?;
    Ok(Status::Success)
}
