//! The page's side of the conversation. A search cannot be interrupted, so it is cancelled by
//! ending its worker and starting another.

use super::reader::ReplyReader;
use crate::page::service::{Job, Reply, Request};
use crate::page::ui::browser;
use crate::text::document::may_have_block;
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use std::collections::VecDeque;
use wasm_bindgen::JsCast;
use web_sys::{ErrorEvent, MessageEvent, Worker};
use yew::Callback;

/// Most checks end sooner than a new worker would start, so an outdated one gets this long.
const GRACE_MILLISECONDS: u32 = 40;

/// A reply from the worker with this serial number, or `None` when its time to finish is up.
#[derive(Clone)]
pub struct WorkerSignal(u32, Option<Reply>);

#[derive(Default)]
pub struct Client {
    signals: Callback<WorkerSignal>,
    serial: u32,
    worker: Option<LiveWorker>,
    state: WorkerState,
    waiting: VecDeque<Request>,
    program: WorkerProgram,
}

/// Each can do all that the one before can. The page keeps to the smallest that has sufficed so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum WorkerProgram {
    #[default]
    Drawn,
    Text,
    Symbolic,
}

impl WorkerProgram {
    fn name(self) -> &'static str {
        match self {
            Self::Drawn => "worker_drawn",
            Self::Text => "worker",
            Self::Symbolic => "worker_symbolic",
        }
    }
}

#[derive(Default)]
enum WorkerState {
    #[default]
    Starting,
    Idle,
    Busy(Request),
    /// Busy with something that nobody wants any more. The timer ends it.
    Outdated {
        _timer: Timeout,
    },
}

struct LiveWorker {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Drop for LiveWorker {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// The one that `start.js` began while the page was loading, and whether it is the full program.
fn take_first_worker() -> Option<(Worker, bool)> {
    let (window, key) = (browser::window(), "lockstepFirstWorker".into());
    let worker: Worker = js_sys::Reflect::get(&window, &key).ok()?.dyn_into().ok()?;
    let is_full = js_sys::Reflect::get(&worker, &"isFull".into()).ok()?.is_truthy();
    js_sys::Reflect::delete_property(&window, &key).ok()?.then_some((worker, is_full))
}

impl Client {
    pub fn new(signals: Callback<WorkerSignal>) -> Self {
        let mut client = Self { signals, ..Self::default() };
        if let Some((worker, is_full)) = take_first_worker() {
            client.program = if is_full { WorkerProgram::Text } else { WorkerProgram::Drawn };
            client.listen_to(Some(worker));
        }
        client
    }

    /// Drops all that is running or waiting.
    pub fn cancel(&mut self) {
        self.waiting.clear();
        if let WorkerState::Busy(_) = self.state {
            let (signals, serial) = (self.signals.clone(), self.serial);
            let _timer =
                Timeout::new(GRACE_MILLISECONDS, move || signals.emit(WorkerSignal(serial, None)));
            self.state = WorkerState::Outdated { _timer };
        }
    }

    pub fn submit(&mut self, request: Request) {
        let outgrows_worker = self.program == WorkerProgram::Drawn && may_have_block(&request.text);
        if outgrows_worker {
            self.program = WorkerProgram::Text;
        }
        self.waiting.push_back(request);
        if self.worker.is_none() || outgrows_worker {
            self.replace_worker();
        }
        self.send_next();
    }

    /// A reply that is still wanted, with the job that it belongs to.
    pub fn receive(&mut self, WorkerSignal(serial, reply): WorkerSignal) -> Option<(Job, Reply)> {
        if serial != self.serial {
            return None;
        }
        match (reply, &self.state) {
            (Some(Reply::Idle), _) => {
                self.state = WorkerState::Idle;
                self.send_next();
                None
            }
            (Some(Reply::NeedsSymbolicEngine), state) => {
                if let WorkerState::Busy(request) = state {
                    self.waiting.push_front(request.clone());
                }
                self.program = WorkerProgram::Symbolic;
                self.replace_worker();
                None
            }
            (None | Some(Reply::Crashed(_)), WorkerState::Outdated { .. }) => {
                self.replace_worker();
                None
            }
            // One that cannot even start is not replaced until there is a new request.
            (Some(crash @ Reply::Crashed(_)), WorkerState::Starting) => {
                (self.worker, self.serial) = (None, serial + 1);
                Some((self.waiting.drain(..).next()?.job, crash))
            }
            (Some(crash @ Reply::Crashed(_)), state) => {
                let job = if let WorkerState::Busy(request) = state {
                    Some(request.job.clone())
                } else {
                    None
                };
                self.replace_worker();
                Some((job?, crash))
            }
            (Some(reply), WorkerState::Busy(request)) => Some((request.job.clone(), reply)),
            _ => None,
        }
    }

    fn send_next(&mut self) {
        let is_interactive =
            self.waiting.front().is_some_and(|request| request.job.is_interactive());
        if is_interactive
            && self.program == WorkerProgram::Drawn
            && !matches!(self.state, WorkerState::Busy(_))
        {
            self.program = WorkerProgram::Text;
            self.replace_worker();
        }
        if let (WorkerState::Idle, Some(running)) = (&self.state, &self.worker)
            && let Some(request) = self.waiting.pop_front()
        {
            let message = serde_wasm_bindgen::to_value(&request).expect("requests are plain data");
            running.worker.post_message(&message).expect("plain data can be posted");
            self.state = WorkerState::Busy(request);
        }
    }

    fn replace_worker(&mut self) {
        self.worker = None;
        self.listen_to(super::start(self.program.name()));
    }

    fn listen_to(&mut self, worker: Option<Worker>) {
        (self.state, self.serial) = (WorkerState::Starting, self.serial + 1);
        let serial = self.serial;
        let signal = self.signals.reform(move |reply| WorkerSignal(serial, Some(reply)));
        let crashed = signal.reform(Reply::Crashed);
        let Some(worker) = worker else {
            return crashed.emit("this browser would not start it".into());
        };
        let mut reader = ReplyReader::new(signal);
        let on_message = EventListener::new(&worker, "message", move |event| {
            reader.receive(event.unchecked_ref::<MessageEvent>().data());
        });
        let on_error = EventListener::new(&worker, "error", move |event| {
            let message = event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message);
            crashed.emit(message.unwrap_or_else(|| "its code could not be loaded".into()));
        });
        self.worker = Some(LiveWorker { worker, _listeners: [on_message, on_error] });
    }
}
