//! The server's addresses.

use crate::guard::{self, Guard};
use crate::refused::Refused;
use crate::upload::{self, MOST_BYTES, too_large};
use crate::work::{Slot, Slots, Waiting};
use axum::body::Body;
use axum::extract::{DefaultBodyLimit, FromRequest, Multipart, Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};
use serde_json::Value;
use std::convert::Infallible;
use std::panic::AssertUnwindSafe;
use std::time::Duration;
use undercount_app::{self as app, File, Job, Refusal};

/// A request that stalls must not keep its place for ever.
const LONGEST_UPLOAD: Duration = Duration::from_secs(60);

pub(crate) fn router(guard: Guard) -> Router {
    let root = guard.root();
    let at = |path: &str| format!("{root}{path}");
    let redirect = Redirect::temporary(&root);
    Router::new()
        .route(root.trim_end_matches('/'), get(|| async { redirect }))
        .route(&root, get(|| asset(Path("index.html".into()))))
        .route(&at("assets/{name}"), get(asset))
        .route(&at("catalog"), get(|| async { as_json(&app::catalog(MOST_BYTES)) }))
        .route(&at("run"), post(run))
        .route(&at("download/{file}"), post(download))
        .route(&at("scenario"), post(open_scenario))
        .with_state(Slots::new())
        .layer(DefaultBodyLimit::max(MOST_BYTES))
        .layer(middleware::from_fn_with_state(guard, guard::check))
}

fn as_json(value: &Value) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}

async fn asset(Path(name): Path<String>) -> Response {
    let own = (name == "transport.js").then_some(include_str!("../assets/transport.js"));
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        _ => "text/html; charset=utf-8",
    };
    match own.or_else(|| app::asset(&name)) {
        Some(text) => ([(header::CONTENT_TYPE, kind)], text).into_response(),
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

/// Refuses what passes a limit before any of it is read.
async fn admit(slots: &Slots, request: Request) -> Result<(Slot, Job), Refusal> {
    let length = request
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|value| value.to_str().ok()?.parse().ok());
    if length.is_some_and(|length: u64| length > MOST_BYTES as u64) {
        return Err(too_large());
    }
    let slot = slots.take()?;
    let form = Multipart::from_request(request, &()).await.map_err(Refusal::malformed)?;
    let job = tokio::time::timeout(LONGEST_UPLOAD, upload::read(form)).await;
    Ok((slot, job.map_err(|_| Refusal::new("stalled", "the upload stalled"))??))
}

async fn run(State(slots): State<Slots>, request: Request) -> Result<Response, Refused> {
    let (slot, job) = admit(&slots, request).await?;
    let ((sender, lines), waiting) = (tokio::sync::mpsc::unbounded_channel(), Waiting::default());
    let (cancel, early) = (waiting.0.clone(), AssertUnwindSafe(sender.clone()));
    // Sending fails only when nobody is listening any more.
    let last = slot.run(move || app::answer(&job, cancel, move |line| drop(early.send(line))));
    tokio::spawn(async move { sender.send(last.await.unwrap_or_else(|refusal| refusal.line())) });
    // The stream owns `waiting`, so the job is cancelled when the browser stops reading.
    let stream = futures_util::stream::unfold((lines, waiting), |(mut lines, waiting)| async {
        Some((Ok::<_, Infallible>(format!("{}\n", lines.recv().await?)), (lines, waiting)))
    });
    Ok(([(header::CONTENT_TYPE, "application/x-ndjson")], Body::from_stream(stream))
        .into_response())
}

async fn download(
    State(slots): State<Slots>,
    Path(file): Path<File>,
    request: Request,
) -> Result<Response, Refused> {
    let ((slot, job), waiting) = (admit(&slots, request).await?, Waiting::default());
    let cancel = waiting.0.clone();
    let bytes = slot.run(move || app::download(&job, file, cancel)).await?;
    Ok(([(header::CONTENT_TYPE, "application/octet-stream")], bytes).into_response())
}

async fn open_scenario(State(slots): State<Slots>, request: Request) -> Result<Response, Refused> {
    let (slot, job) = admit(&slots, request).await?;
    Ok(as_json(&slot.run(move || app::open_scenario(&job)).await?))
}
