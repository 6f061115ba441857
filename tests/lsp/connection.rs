//! A running `xmlgram lsp`, for the tests and the benchmark.

use std::{
    io::{BufReader, Write},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver},
    time::Duration,
};

use serde_json::{Value, json};

pub(crate) struct Connection {
    pub process: Child,
    incoming: Receiver<Value>,
    next_id: u32,
}

impl Connection {
    pub(crate) fn start(args: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xmlgram"));
        command.arg("lsp").args(args).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = read(&mut output)
                && sender.send(message).is_ok()
            {}
        });
        Self { process, incoming, next_id: 0 }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.process.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.write(
            framed(&json!({ "jsonrpc": "2.0", "method": method, "params": params })).as_bytes(),
        );
    }

    pub(crate) fn receive(&mut self) -> Value {
        self.incoming.recv_timeout(Duration::from_secs(120)).expect("the server says nothing")
    }

    /// The response, and before it the messages that came first.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> (Vec<Value>, Value) {
        self.next_id += 1;
        let request =
            json!({ "jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params });
        self.write(framed(&request).as_bytes());
        let mut earlier = Vec::new();
        loop {
            match self.receive() {
                it if it["id"] == self.next_id && it.get("method").is_none() => {
                    return (earlier, it);
                }
                other => earlier.push(other),
            }
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

pub(crate) fn framed(body: &impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read(output: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub(crate) fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display())
}
