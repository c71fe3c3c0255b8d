"""What only undercount.html must do: make no request, and outlive a job that fails."""

from __future__ import annotations

import base64
import gzip
import re
import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from app import App, require

#: Each way to send something to the page's own server, from the page and from a worker.
ATTEMPTS: str = """(async () => {
  const to = location.origin + '/sent';
  const ended = (target) => new Promise((done) => (target.onload = target.onerror = target.onmessage = done));
  const inWorker = `fetch('${to}').catch(() => {}).then(() => postMessage(0))`;
  const tries = [
    () => window.fetch(to),
    () => navigator.sendBeacon(to),
    () => ended(Object.assign(new Image(), { src: to })),
    () => ended(new WebSocket(to.replace('http', 'ws'))),
    () => ended(new Worker(URL.createObjectURL(new Blob([inWorker], { type: 'text/javascript' })))),
  ];
  await Promise.allSettled(tries.map(async (attempt) => attempt()));
  await new Promise((done) => setTimeout(done, 500));
})()"""


#: No input is known to cause a panic, so the next job is answered as its worker would be by one.
PANIC: str = """(() => {
  const { prototype } = Worker, usual = prototype.postMessage;
  prototype.postMessage = function () {
    prototype.postMessage = usual;
    for (const data of [{ panicked: true }, { trapped: true }]) this.onmessage({ data });
  };
})()"""
LITTLE_BYTES: int = 40_000_000


def read_page(app: App) -> bytes:
    return Path(url2pathname(urlparse(app.address).path)).read_bytes()


def requests(app: App, page: bytes) -> list[str]:
    """Serves the page from loopback, runs a job and makes the attempts. It gives what the server was asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            asked.append(self.path)
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(page if self.path == "/" else b"")

        do_POST = do_GET

        def log_message(self, format: str, *args: object) -> None:
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        hosted = App(app.binary, f"http://127.0.0.1:{server.server_port}/", app.browser, app.folder)
        hosted.ask("removal")
        hosted.click("#example-riverside")
        hosted.expect("#status", "Up to date")
        hosted.download("results.xlsx")
        app.browser.evaluate(ATTEMPTS)
        server.shutdown()
    return asked


def makes_no_request(app: App) -> None:
    page = read_page(app)
    asked = requests(app, page)
    require(asked == ["/"], f"the page made requests: {asked}")
    unguarded = requests(app, page.replace(b"Content-Security-Policy", b"None", 1))
    require(len(unguarded) > 4, f"without its policy, the attempts should have got through: {unguarded}")


def refuses_a_large_file(app: App) -> None:
    with (app.folder / "large.csv").open("wb") as file:
        file.truncate(100_000_001)
    app.ask("ode")
    app.expect("#limit", "100 MB")
    app.upload("large.csv")
    app.expect("#data-problem", "up to 100 MB")


def leb128(number: int) -> bytes:
    """In three bytes, as WebAssembly may write a number."""
    return bytes([number & 127 | 128, number >> 7 & 127 | 128, number >> 14])


def with_little_memory(page: bytes) -> bytes:
    """The same page, whose module's memory section has a limit."""
    (packed,) = re.findall(rb'<script id="module"[^>]*>([^<]*)', page)
    module = gzip.decompress(base64.b64decode(packed))
    # Section 5, of four bytes: one memory, with no limit, and its least size.
    section = re.search(rb"\x05\x04\x01\x00([\x80-\xff].)", module, re.DOTALL)
    assert section
    limited = b"\x05\x07\x01\x01" + section[1] + leb128(LITTLE_BYTES >> 16)
    module = module[: section.start()] + limited + module[section.end() :]
    return page.replace(packed, base64.b64encode(gzip.compress(module, 1)))


def outlives_a_failure(app: App) -> None:
    (app.folder / "small.html").write_bytes(with_little_memory(read_page(app)))
    (app.folder / "survey.csv").write_text("period,tested,positive\n" + "2020,400,30\n" * (LITTLE_BYTES // 12))
    small = App(app.binary, (app.folder / "small.html").as_uri(), app.browser, app.folder)
    small.ask("removal")
    small.click("#example-taipei")
    small.type("#setting-survival", "0.9")
    small.upload("survey.csv")
    small.expect("#problem", "more memory")
    small.click("#example-taipei")
    small.expect("#answer", "90% of the infected survive")
    small.browser.evaluate(PANIC)
    small.type("#setting-survival", "0.8")
    small.expect("#problem", "a bug")
    small.click("#again")
    small.expect("#answer", "80% of the infected survive")


FILE_JOBS: list[Callable[[App], None]] = [refuses_a_large_file, outlives_a_failure, makes_no_request]
