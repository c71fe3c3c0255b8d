#![doc = include_str!("../README.md")]
#![cfg(target_family = "wasm")]

use serde_json::Value;
use undercount_app::{self as app, Cancel, Job, Refusal, Request};
use wasm_bindgen::prelude::*;

/// Reading a list takes some six times its size, and a browser may give no more than 1 GB.
const MOST_BYTES: usize = 100_000_000;

#[wasm_bindgen]
extern "C" {
    /// Hands a line of JSON to the page.
    #[wasm_bindgen(js_namespace = self)]
    fn send(line: &str);
}

fn tell(line: Value) {
    send(&line.to_string());
}

/// A panic ends in a trap, as a lack of memory does. Only this line tells them apart. The panic's own
/// words are left out, since they may quote a person's cell.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|_| send(r#"{"panicked": true}"#)));
}

/// What the page builds its forms from, as JSON.
#[wasm_bindgen]
pub fn catalog() -> String {
    app::catalog(MOST_BYTES).to_string()
}

/// The files of one request.
#[wasm_bindgen]
#[derive(Default)]
pub struct Upload(Vec<Vec<u8>>);

#[wasm_bindgen]
impl Upload {
    /// With no files yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the next file.
    pub fn add(&mut self, bytes: Vec<u8>) {
        self.0.push(bytes);
    }

    /// Does `task`: `run`, `scenario`, or the name of a file to download. A download gives its bytes. The
    /// others, and any refusal, are sent as lines. The page cancels a job by ending the worker.
    pub fn perform(self, task: &str, request: &str) -> Option<Vec<u8>> {
        let perform = || {
            let job = Job::new(Request::parse(request.as_bytes())?, self.0)?;
            match task {
                "run" => tell(app::answer(&job, Cancel::new(), tell)?),
                "scenario" => tell(app::open_scenario(&job)?),
                name => {
                    let file = serde_json::from_value(name.into()).map_err(Refusal::malformed)?;
                    return app::download(&job, file, Cancel::new()).map(Some);
                }
            }
            Ok(None)
        };
        perform().unwrap_or_else(|refusal| {
            tell(refusal.line());
            None
        })
    }
}
