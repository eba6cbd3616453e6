//! Watching a witness, and playing against it.

use super::App;
use crate::page::{
    playback::{Hover, Moment, Offer, Player, Round, Run, Subject, Telling},
    service::Job,
    ui::browser,
};
use gloo_timers::callback::Timeout;
use web_sys::HtmlElement;

#[derive(Clone)]
pub enum WatchMsg {
    Tick,
    Toggle,
    Forward,
    Back,
    Seek(usize),
    /// Multiplies the speed.
    ChangeSpeed(f64),
    ChooseRun(usize),
    Hover(Option<Hover>),
    SwitchProphecy,
    ShowAutomaton(bool),
    ToggleParts,
    ToggleGame,
    Choose(usize),
    TakeBack,
}

#[derive(Default)]
pub struct Watching {
    pub player: Player,
    pub hover: Option<Hover>,
    pub game: Option<Game>,
    pub is_prophecy_off: bool,
    pub shows_automaton: bool,
    pub shows_all_parts: bool,
    ticker: Option<Timeout>,
    scrolled_to: Option<usize>,
}

#[derive(Default)]
pub struct Game {
    pub moves: Vec<usize>,
    /// The states clicked so far toward the next move.
    pub picked: Vec<String>,
    /// The last round that has come, and whether it is the one after `moves`.
    pub round: Option<Round>,
    is_current: bool,
}

impl Watching {
    pub fn rewind(&mut self) {
        self.player.choose_run(0);
        (self.game, self.hover, self.is_prophecy_off) = (None, None, false);
    }
}

impl App {
    pub fn telling(&self) -> Option<&Telling> {
        let story = self.checking.story()?;
        let without = story.foresight.as_ref().and_then(|foresight| foresight.without.as_ref());
        Some(without.filter(|_| self.watching.is_prophecy_off).unwrap_or(&story.telling))
    }

    pub fn runs(&self) -> &[Run] {
        match (&self.watching.game, self.telling()) {
            (Some(game), _) => {
                game.round.as_ref().map_or(&[], |round| std::slice::from_ref(&round.run))
            }
            (None, Some(telling)) => &telling.runs,
            (None, None) => &[],
        }
    }

    pub fn run(&self) -> Option<&Run> {
        self.runs().get(self.watching.player.run)
    }

    pub fn offer(&self) -> Option<Offer<'_>> {
        let game = self.watching.game.as_ref().filter(|game| game.is_current)?;
        let round = game.round.as_ref()?;
        Some(Offer {
            choices: &round.choices,
            first_trace: round.first_trace,
            picked: &game.picked,
        })
    }

    pub fn moment(&self) -> Moment<'_> {
        let Watching { player, hover, is_prophecy_off, .. } = &self.watching;
        Moment {
            actors: &self.actors,
            story: self.checking.story().map(|story| &**story),
            run: self.run(),
            step: player.step,
            has_advanced: player.has_advanced,
            hover: hover.as_ref(),
            offer: self.offer(),
            is_guessing: *is_prophecy_off,
        }
    }

    /// A link with a step opens paused there. Otherwise a document opens moving.
    pub(super) fn start_watching(&mut self, step: Option<usize>) {
        let player = &mut self.watching.player;
        player.step = step.unwrap_or(0);
        player.playing =
            step.is_none() && !browser::media_matches("(prefers-reduced-motion: reduce)");
    }

    pub(super) fn on_new_story(&mut self) {
        if self.run().is_none() {
            self.watching.player.run = 0;
        }
        let foresight = self.checking.story().and_then(|story| story.foresight.as_ref());
        self.staging.expects_prophecy =
            foresight.is_some_and(|each| each.product.is_some() || each.automaton.is_some());
        self.watching.hover = None;
        self.wind_up();
    }

    fn wind_up(&mut self) {
        let (player, tick) = (&self.watching.player, self.sends(WatchMsg::Tick));
        let timer = || Timeout::new(player.step_milliseconds() as u32, move || tick.emit(()));
        self.watching.ticker = (player.playing && self.run().is_some()).then(timer);
    }

    pub(super) fn on_watch(&mut self, message: WatchMsg) {
        let mut player = self.watching.player.clone();
        let seek = |player: &mut Player, step: fn(&Run, usize) -> usize| match self.run() {
            Some(run) => player.seek(run, step(run, player.step)),
            None => player.playing = false,
        };
        match message {
            WatchMsg::Tick if player.playing => player.tick(self.runs()),
            WatchMsg::Tick => {}
            WatchMsg::Toggle => player.playing ^= true,
            WatchMsg::Forward => seek(&mut player, |_, step| step.saturating_add(1)),
            WatchMsg::Back => seek(&mut player, |run, step| {
                if run.loop_start.is_some() { step } else { run.position(step) }.saturating_sub(1)
            }),
            WatchMsg::Seek(step) => {
                self.run().into_iter().for_each(|run| player.seek(run, step));
                player.playing = false;
            }
            WatchMsg::ChangeSpeed(factor) => player.change_speed(factor),
            WatchMsg::ChooseRun(run) => player.choose_run(run),
            WatchMsg::SwitchProphecy => {
                (self.watching.is_prophecy_off, self.watching.game) =
                    (!self.watching.is_prophecy_off, None);
                player.choose_run(0);
            }
            WatchMsg::Hover(hover) => return self.watching.hover = hover,
            WatchMsg::ShowAutomaton(shown) => return self.watching.shows_automaton = shown,
            WatchMsg::ToggleParts => return self.watching.shows_all_parts ^= true,
            WatchMsg::ToggleGame => return self.toggle_game(),
            WatchMsg::Choose(choice) => return self.choose(choice),
            WatchMsg::TakeBack => return self.take_back(),
        }
        self.watching.player = player;
        self.wind_up();
    }

    fn toggle_game(&mut self) {
        let was_playing = self.watching.game.is_some();
        self.watching.rewind();
        self.watching.player.playing = false;
        if !was_playing {
            self.watching.game = Some(Game::default());
            self.change_moves(|_| {});
        }
    }

    fn change_moves(&mut self, change: impl FnOnce(&mut Vec<usize>)) {
        let Some(game) = &mut self.watching.game else { return };
        change(&mut game.moves);
        game.picked.clear();
        game.is_current = false;
        let job = Job::Play(game.moves.clone());
        self.watching.hover.take_if(|hover| matches!(hover, Hover::Choice(_)));
        self.ask_worker(job);
    }

    fn choose(&mut self, choice: usize) {
        if self.offer().is_some() {
            self.change_moves(|moves| moves.push(choice));
        }
    }

    fn take_back(&mut self) {
        if self.watching.game.as_mut().and_then(|game| game.picked.pop()).is_none() {
            self.change_moves(|moves| moves.truncate(moves.len().saturating_sub(1)));
        }
    }

    /// A click on a state during a game: a move, or a step toward one.
    pub(super) fn pick(&mut self, subject: &Subject, state: String) {
        let meant = self.offer().map(|offer| offer.meant(&self.actors, subject, &state));
        match (meant.as_deref(), subject, &mut self.watching.game) {
            (Some(&[choice]), ..) => self.choose(choice),
            (Some([_, ..]), Subject::Model(_), Some(game)) => game.picked.push(state),
            _ => {}
        }
    }

    pub(super) fn on_round(&mut self, moves: &[usize], round: Round) {
        let Some(game) = self.watching.game.as_mut().filter(|game| game.moves == moves) else {
            return;
        };
        let player = &mut self.watching.player;
        let is_whole_lasso = round.run.loop_start.is_some();
        player.seek(&round.run, if is_whole_lasso { 0 } else { usize::MAX });
        player.playing =
            is_whole_lasso && !browser::media_matches("(prefers-reduced-motion: reduce)");
        (game.round, game.is_current) = (Some(round), true);
        self.wind_up();
    }

    /// Scrolls a long timeline when the step changes, and otherwise leaves it to the user.
    pub(super) fn keep_step_in_view(&mut self) {
        let position = self.run().map(|run| run.position(self.watching.player.step));
        if std::mem::replace(&mut self.watching.scrolled_to, position) == position {
            return;
        }
        let timeline = browser::find::<HtmlElement>(".timeline");
        if let (Some(timeline), Some(now)) =
            (timeline, browser::find::<HtmlElement>(".timeline .now"))
        {
            timeline.set_scroll_left(now.offset_left() - timeline.client_width() * 2 / 3);
        }
    }
}
