//! The server's guards and limits, against a server that each test starts for itself.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const SURVEY: &str = "period,tested,positive\n2019,400,30\n2020,380,25\n2021,450,28\n";

pub(crate) struct Server {
    child: Child,
    host: String,
    root: String,
    folder: tempfile::TempDir,
}

pub(crate) struct Reply {
    status: u16,
    head: String,
    pub(crate) body: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

pub(crate) fn reply(mut stream: TcpStream) -> Reply {
    let mut text = String::new();
    stream.read_to_string(&mut text).unwrap();
    let (head, body) = text.split_once("\r\n\r\n").unwrap();
    Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
}

impl Reply {
    /// The last line's value for this key.
    fn last(&self, key: &str) -> Value {
        let mut lines =
            self.body.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        lines.rfind(|line| line.get(key).is_some()).map_or(Value::Null, |line| line[key].clone())
    }
}

impl Server {
    pub(crate) fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_undercount"))
            .args(["serve", "--port", "0", "--no-open"])
            .current_dir(folder.path())
            .env("TMPDIR", folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut address = String::new();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let (port, token) =
            address.trim().strip_prefix("http://127.0.0.1:").unwrap().split_once('/').unwrap();
        Self { child, host: format!("127.0.0.1:{port}"), root: format!("/{token}"), folder }
    }

    /// HTTP/1.0, so that a reply comes unchunked and ends with the connection.
    fn send(&self, start: &str, headers: &str, body: impl AsRef<[u8]>) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        stream
            .write_all(
                &[format!("{start} HTTP/1.0\r\n{headers}\r\n\r\n").as_bytes(), body.as_ref()]
                    .concat(),
            )
            .unwrap();
        stream
    }

    fn get(&self, path: &str) -> Reply {
        reply(self.send(&format!("GET {path}"), &format!("Host: {}", self.host), ""))
    }

    fn begin(&self, route: &str, request: &Value, files: &[&str]) -> TcpStream {
        self.upload(route, request, &files.iter().map(|file| file.as_bytes()).collect::<Vec<_>>())
    }

    pub(crate) fn upload(&self, route: &str, request: &Value, files: &[&[u8]]) -> TcpStream {
        let request = request.to_string();
        let parts = [request.as_bytes()].into_iter().chain(files.iter().copied());
        let opening = b"--cut\r\nContent-Disposition: form-data; name=\"part\"\r\n\r\n";
        let parts = parts.flat_map(|bytes| [opening, bytes, b"\r\n"]);
        let body = parts.chain([&b"--cut--\r\n"[..]]).collect::<Vec<_>>().concat();
        let headers = format!(
            "Host: {}\r\nContent-Type: multipart/form-data; boundary=cut\r\nContent-Length: {}",
            self.host,
            body.len()
        );
        self.send(&format!("POST {}{route}", self.root), &headers, &body)
    }

    fn run(&self, analysis: &str, name: &str, file: &str, settings: &Value) -> Reply {
        let request = json!({
            "analysis": analysis, "names": [name], "settings": settings, "wants_table": true
        });
        reply(self.begin("run", &request, &[file]))
    }
}

#[test]
fn every_request_needs_the_token() {
    let (server, other) = (Server::start(), Server::start());
    assert_ne!(server.root, other.root);
    for path in ["", "assets/app.js", "catalog"] {
        assert_eq!(server.get(&format!("{}{path}", server.root)).status, 200, "{path}");
        for root in ["/", &other.root, &format!("{}/", &server.root[..20])] {
            assert_eq!(server.get(&format!("{root}{path}")).status, 403, "{root}{path}");
        }
    }
    assert_eq!(reply(server.send("POST /run", &format!("Host: {}", server.host), "")).status, 403);
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start();
    let (host, start) = (&server.host, format!("GET {}", server.root));
    for (headers, status) in [
        (format!("Host: {host}\r\nOrigin: http://{host}"), 200),
        (format!("Host: {}", host.replace("127.0.0.1", "localhost")), 200),
        (format!("Host: {}", host.replace("127.0.0.1", "elsewhere.invalid")), 403),
        (format!("Host: {}", host.replace("127.0.0.1", "127.0.0.1.invalid")), 403),
        (format!("Host: {host}\r\nOrigin: http://elsewhere.invalid"), 403),
        (format!("Host: {host}\r\nOrigin: http://127.0.0.1"), 403),
        (format!("Host: {host}\r\nOrigin: null"), 403),
        ("Accept: */*".into(), 403),
    ] {
        let reply = reply(server.send(&start, &headers, ""));
        assert_eq!(reply.status, status, "{headers}");
        assert!(
            reply.head.contains("default-src 'none'") && !reply.head.contains("unsafe-"),
            "{}",
            reply.head
        );
    }
}

#[test]
fn no_request_reaches_the_disk() {
    let server = Server::start();
    let path = server.folder.path().join("private.csv");
    std::fs::write(&path, SURVEY).unwrap();
    for name in ["private.csv", "../private.csv", "..%2Fprivate.csv"] {
        assert_eq!(server.get(&format!("{}assets/{name}", server.root)).status, 404);
    }
    let named = server.run("removal", path.to_str().unwrap(), "", &json!({}));
    assert!(named.last("problem")["message"].as_str().unwrap().contains("empty"), "{}", named.body);
    assert!(server.run("removal", "upload.csv", SURVEY, &json!({})).last("answer").is_object());
    assert_eq!(std::fs::read_dir(server.folder.path()).unwrap().count(), 1);
}

#[test]
fn a_body_past_the_limit_is_refused_before_it_is_sent() {
    let server = Server::start();
    let headers = format!("Host: {}\r\nContent-Length: 250000001", server.host);
    let refused = reply(server.send(&format!("POST {}run", server.root), &headers, ""));
    assert_eq!((refused.status, &refused.last("problem")["code"]), (413, &json!("too-large")));
}

#[test]
fn a_fifth_job_is_refused_until_one_hangs_up() {
    let server = Server::start();
    let endless = json!({ "engine": "gibbs", "iterations": 100_000_000, "thin": 10_000 });
    let request = json!({ "analysis": "removal", "example": "taipei", "settings": endless });
    let mut running: Vec<_> = (0..4).map(|_| server.begin("run", &request, &[])).collect();
    running.iter_mut().for_each(|stream| stream.read_exact(&mut [0; 12]).unwrap());
    let status = || server.run("removal", "a.csv", SURVEY, &json!({})).status;
    assert_eq!(status(), 429);
    assert_eq!(server.get(&server.root).status, 200);
    drop(running);
    let is_free = |_| {
        std::thread::sleep(Duration::from_millis(50));
        status() == 200
    };
    assert!((0..1_000).any(is_free));
}

#[test]
fn failed_jobs_leave_the_server_up() {
    let server = Server::start();
    for _ in 0..3 {
        assert_eq!(reply(server.begin("run", &json!({ "analysis": "none" }), &[])).status, 400);
        let problem =
            server.run("removal", "a.csv", SURVEY, &json!({ "survival": "7" })).last("problem");
        assert_eq!(
            (&problem["code"], &problem["setting"]),
            (&json!("bad-setting"), &json!("survival"))
        );
        assert_eq!(
            server.run("ode", "a.xlsx", "PK\u{3}\u{4}junk", &json!({})).last("problem")["code"],
            "bad-file"
        );
    }
    assert!(server.run("removal", "a.csv", SURVEY, &json!({})).last("answer").is_object());
}

#[test]
fn names_stay_text() {
    let table = "<i>,period,tested,positive\n<i>,1,90,9\n<i>,<i>,90,8\n";
    let answer = Server::start()
        .run("removal", "<i>\n.csv", table, &json!({ "group_by": ["<i>"] }))
        .last("answer");
    let html = answer["html"].as_str().unwrap();
    assert!(html.contains("&lt;i&gt;") && !html.contains("<i>"));
    assert!(
        answer["command"].as_str().unwrap().starts_with("undercount removal '<i> .csv' --settings")
    );
}

#[test]
fn a_list_of_cases_shows_only_where_its_fault_is() {
    let list = "name,diagnosis_date\nfirst person,2019-03-04\nsecond person,next week\nthird \
                person,2020-05-06\n";
    let reply = Server::start().run("ode", "list.csv", list, &json!({}));
    let row = &reply.last("table")["rows"][0];
    assert_eq!(
        [&row["number"], &row["faulty_cell"], &row["cells"]],
        [&json!(3), &json!(1), &json!(["", ""])]
    );
    assert!(
        ["first person", "second person", "2019-03-04", "next week"]
            .iter()
            .all(|cell| !reply.body.contains(cell)),
        "{}",
        reply.body
    );
}
