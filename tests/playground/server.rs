//! A web server of the plainest kind, for the site that `$XMLGRAM_SITE` names.

use std::{
    env, fs,
    io::{self, BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    path::PathBuf,
    sync::{Arc, Mutex},
    thread,
};

use flate2::{Compression, write::GzEncoder};

pub(crate) fn site() -> PathBuf {
    env::var_os("XMLGRAM_SITE").expect("XMLGRAM_SITE names a site from playground/build").into()
}

pub(crate) struct Server {
    /// The address of the site's root. It is not the server's root, as on most hosts.
    pub address: String,
    served: Arc<Mutex<Vec<PathBuf>>>,
}

impl Server {
    pub(crate) fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/site/", listener.local_addr().unwrap());
        let served = Arc::default();
        let server = Self { address, served: Arc::clone(&served) };
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let served = Arc::clone(&served);
                thread::spawn(move || respond(&stream, &served));
            }
        });
        server
    }

    /// How many bytes it would have sent so far, if it compressed them with gzip.
    pub(crate) fn compressed_bytes(&self) -> usize {
        let size = |path| {
            let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
            encoder.write_all(&fs::read(path).unwrap()).unwrap();
            encoder.finish().unwrap().len()
        };
        self.served.lock().unwrap().iter().map(size).sum()
    }
}

fn respond(mut stream: &TcpStream, served: &Mutex<Vec<PathBuf>>) -> io::Result<()> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    let name = head.first().and_then(|line| line.split(' ').nth(1)?.strip_prefix("/site/"));
    let path = name.filter(|name| !name.contains("..")).map(|name| site().join(name));
    let Some(path) = path.filter(|path| path.is_file()) else {
        return stream.write_all(b"HTTP/1.0 404 Not Found\r\n\r\n");
    };
    // Not every host knows the media type of WebAssembly, so this one does not.
    let media_type = match path.extension().and_then(|it| it.to_str()) {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "application/octet-stream",
    };
    let body = fs::read(&path)?;
    served.lock().unwrap().push(path);
    let length = body.len();
    write!(
        stream,
        "HTTP/1.0 200 OK\r\nContent-Type: {media_type}\r\nContent-Length: {length}\r\n\r\n"
    )?;
    stream.write_all(&body)
}
