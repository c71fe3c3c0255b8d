//! Reads a request, which is a multipart form: its JSON, and then the bytes of each file.

use axum::extract::Multipart;
use axum::extract::multipart::MultipartError;
use axum::http::StatusCode;
use undercount_app::{Job, Refusal, Request};

/// A list of a million cases takes about 60 MB.
pub(crate) const MOST_BYTES: usize = 250_000_000;

pub(crate) fn too_large() -> Refusal {
    let limit = MOST_BYTES / 1_000_000;
    Refusal::new(
        "too-large",
        format!("the app takes up to {limit} MB at once; use the command line for more"),
    )
}

fn unreadable(error: MultipartError) -> Refusal {
    match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => too_large(),
        _ => Refusal::malformed(error.body_text()),
    }
}

async fn next(form: &mut Multipart) -> Result<Vec<u8>, Refusal> {
    let field = form.next_field().await.map_err(unreadable)?;
    let field = field.ok_or_else(|| Refusal::malformed("a part of the request is missing"))?;
    Ok(field.bytes().await.map_err(unreadable)?.into())
}

pub(crate) async fn read(mut form: Multipart) -> Result<Job, Refusal> {
    let (request, mut files) = (Request::parse(&next(&mut form).await?)?, Vec::new());
    for _ in 0..request.files() {
        files.push(next(&mut form).await?);
    }
    Job::new(request, files)
}
