//! As much HTTP as one browser on this computer needs: a request per connection, of bounded size,
//! from the server's own page.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::Context;

use grader_core::grading::STACK_BYTES;

const MAX_HEAD_BYTES: u64 = 64 << 10;
const MAX_HEADERS: usize = 100;
const MAX_BODY_BYTES: u64 = 4 << 20;
const MAX_CONNECTIONS: usize = 64;
/// How long a silent connection is kept.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Request {
    pub method: String,
    /// Without the query.
    pub path: String,
    pub body: Vec<u8>,
}

pub struct Response {
    pub status: Status,
    pub media_type: &'static str,
    /// The content security policy.
    pub policy: &'static str,
    pub body: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Status {
    Ok,
    BadRequest,
    Forbidden,
    NotFound,
    Conflict,
    TooLarge,
    Failed,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: Status::Ok, media_type, policy: "frame-ancestors 'none'", body: body.into() }
    }

    pub fn plain(status: Status, message: impl Into<String>) -> Self {
        Self { status, ..Self::ok("text/plain", message.into()) }
    }

    fn write(&self, mut stream: &TcpStream) -> io::Result<()> {
        let status = match self.status {
            Status::Ok => "200 OK",
            Status::BadRequest => "400 Bad Request",
            Status::Forbidden => "403 Forbidden",
            Status::NotFound => "404 Not Found",
            Status::Conflict => "409 Conflict",
            Status::TooLarge => "413 Content Too Large",
            Status::Failed => "500 Internal Server Error",
        };
        let Self { media_type, policy, body, .. } = self;
        let charset = if media_type.starts_with("text/") { "; charset=utf-8" } else { "" };
        let head = format!(
            "HTTP/1.1 {status}\r\n\
             Content-Type: {media_type}{charset}\r\n\
             Content-Length: {}\r\n\
             Cache-Control: no-store\r\n\
             Content-Security-Policy: {policy}\r\n\
             Referrer-Policy: same-origin\r\n\
             Cross-Origin-Resource-Policy: same-origin\r\n\
             X-Content-Type-Options: nosniff\r\n\
             Connection: close\r\n\r\n",
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat())
    }
}

/// Listens on loopback only. Without a `port`, it takes the `usual` one if that is free.
pub fn listen(port: Option<u16>, usual: u16) -> anyhow::Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let wanted = port.unwrap_or(usual);
    match bind(wanted) {
        Err(error) if port.is_none() && error.kind() == io::ErrorKind::AddrInUse => bind(0),
        bound => bound,
    }
    .with_context(|| format!("cannot listen on port {wanted}; `--port 0` picks a free one"))
}

/// Each connection has a thread, because browsers open some that they never use.
pub fn serve(listener: &TcpListener, answer: impl Fn(&Request) -> Response + Sync) -> ! {
    let (open, answer) = (&AtomicUsize::new(0), &answer);
    std::thread::scope(|scope| {
        loop {
            let Ok((stream, _)) = listener.accept() else { continue };
            let Some(seat) = Seat::among(open) else { continue };
            // A connection that fails or finds no thread is dropped, and the page tries again.
            _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(
                scope,
                move || {
                    let _seat = seat;
                    _ = converse(&stream, answer);
                },
            );
        }
    })
}

/// One of the connections that may be open at a time.
struct Seat<'a>(&'a AtomicUsize);

impl<'a> Seat<'a> {
    fn among(open: &'a AtomicUsize) -> Option<Self> {
        let seat = Self(open);
        (open.fetch_add(1, Ordering::Relaxed) < MAX_CONNECTIONS).then_some(seat)
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

fn converse(stream: &TcpStream, answer: impl Fn(&Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let mut reader = BufReader::new(stream);
    match read(&mut reader, stream.local_addr()?.port())? {
        Ok(request) => answer(&request).write(stream),
        Err(refusal) => {
            refusal.write(stream)?;
            // Closing with unread bytes would reset the connection before the refusal is read.
            stream.shutdown(Shutdown::Write)?;
            io::copy(&mut reader.take(4 * MAX_BODY_BYTES), &mut io::sink()).map(drop)
        }
    }
}

/// The request, or the response that refuses it.
fn read(reader: &mut impl BufRead, port: u16) -> io::Result<Result<Request, Response>> {
    let refuse = |status, message: &str| Ok(Err(Response::plain(status, message)));
    let (mut head, mut limited) = (Vec::new(), reader.by_ref().take(MAX_HEAD_BYTES));
    while limited.read_until(b'\n', &mut head)? > "\r\n".len() {}
    if limited.limit() == 0 {
        return refuse(Status::TooLarge, "The request's headers are too large.");
    }
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut parsed = httparse::Request::new(&mut headers);
    let is_whole = parsed.parse(&head).is_ok_and(|status| status.is_complete());
    let (true, Some(method), Some(target)) = (is_whole, parsed.method, parsed.path) else {
        return refuse(Status::BadRequest, "This is not an HTTP request.");
    };
    let values = |name: &str| -> Vec<String> {
        let named = parsed.headers.iter().filter(|header| header.name.eq_ignore_ascii_case(name));
        named.map(|header| String::from_utf8_lossy(header.value).to_lowercase()).collect()
    };
    if !is_own_page(&values("host"), &values("origin"), port) {
        return refuse(Status::Forbidden, "Only this server's own page may ask it.");
    }
    // A page from elsewhere cannot send JSON without asking first, which is refused.
    let is_json = values("content-type").iter().any(|it| it.starts_with("application/json"));
    let length = match &values("content-length")[..] {
        [] if values("transfer-encoding").is_empty() => Some(0),
        [length] => length.parse::<u64>().ok(),
        _ => None,
    };
    let length = match length {
        Some(length) if length > MAX_BODY_BYTES => {
            return refuse(Status::TooLarge, "This answer is too large to save.");
        }
        Some(length) if is_json || method != "POST" => length,
        _ => return refuse(Status::BadRequest, "The server takes JSON of a stated length."),
    };
    let mut body = vec![0; length as usize];
    reader.read_exact(&mut body)?;
    let path = target.split('?').next().unwrap_or_default().to_owned();
    Ok(Ok(Request { method: method.to_owned(), path, body }))
}

/// Another host name is a site that made its own name lead here; another origin is a site's script.
fn is_own_page(hosts: &[String], origins: &[String], port: u16) -> bool {
    let [host] = hosts else { return false };
    let (name, stated_port) = host.rsplit_once(':').unwrap_or((host, "80"));
    ["127.0.0.1", "localhost"].contains(&name)
        && stated_port.parse() == Ok(port)
        && origins.iter().all(|origin| origin.strip_prefix("http://") == Some(host))
}
