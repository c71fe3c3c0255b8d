#![doc = include_str!("../README.md")]

mod guard;
mod refused;
mod routes;
mod upload;
mod work;

use guard::Guard;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use undercount_cli::{Failure, Status, to_stdout};

/// Use undercount from a browser
///
/// The app is served to this machine alone, and your data stay in its memory. Press Ctrl-C to stop.
#[derive(Debug, Clone, clap::Parser)]
#[command(version, after_help = "Example:\n  undercount serve")]
pub struct Args {
    /// The port to listen on; 0 picks a free one
    #[arg(long, default_value_t = 0)]
    port: u16,

    /// Only print the address, and do not open a browser
    #[arg(long)]
    no_open: bool,
}

/// Serves the app until the process is stopped.
///
/// # Errors
/// If the port cannot be used.
pub fn run(args: &Args) -> Result<Status, Failure> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).map_err(|error| {
        Failure::flag("--port", format!("{} cannot be used: {error}", args.port))
            .with_help("choose another, or 0 for any free one")
    })?;
    let failed = |error: io::Error| Failure::new(format!("the server cannot run: {error}"));
    let guard =
        listener.local_addr().and_then(|address| Guard::new(address.port())).map_err(failed)?;
    let address = guard.address();
    to_stdout(|out| writeln!(out, "{address}"))?;
    eprintln!(
        "undercount is running at the address above, on this machine alone. Press Ctrl-C to stop."
    );
    if !args.no_open && open::that_detached(&address).is_err() {
        eprintln!("No browser could be opened, so paste the address into one.");
    }
    serve(listener, guard).map(|()| Status::Done).map_err(failed)
}

fn serve(listener: TcpListener, guard: Guard) -> io::Result<()> {
    use axum::serve::ListenerExt;
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_stack_size(work::STACK_BYTES)
        .build()?;
    runtime.block_on(async {
        listener.set_nonblocking(true)?;
        // A reply comes in pieces, and Nagle's algorithm would hold the last for 40 ms.
        let listener = tokio::net::TcpListener::from_std(listener)?
            .tap_io(|stream| drop(stream.set_nodelay(true)));
        axum::serve(listener, routes::router(guard)).await
    })
}
