//! Bytes to lines of text: UTF-8, UTF-16 or Latin-1, with any line ending.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use polyfac_text::{Fault, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8, or else Latin-1, as each line turns out.
    Bytes,
    LittleEndian,
    BigEndian,
}

pub struct Stream {
    stream: BufReader<Box<dyn Read + Send>>,
    name: String,
    /// The most bytes that one statement may hold.
    limit: usize,
    /// Polls for input; the argument allows a short wait. `None` for a file, which is always ready.
    poll: Option<Box<dyn Fn(bool) -> bool + Send>>,
    /// The start of the next line, if it was read ahead.
    begun: Vec<u8>,
    encoding: Encoding,
    after_return: bool,
    /// The lines read so far.
    pub count: usize,
    has_semicolons: bool,
}

impl Stream {
    /// Opens a file, or standard input.
    pub fn open(path: Option<&Path>, limit: usize) -> Result<Self, Fault> {
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let open = || {
            let Some(path) = path else {
                let poll = Box::new(|patience| has_data(io::stdin(), patience));
                return Ok(Self { poll: Some(poll), ..Self::new(Box::new(io::stdin()), &name, limit)? });
            };
            let file = File::open(path)?;
            let stream = Self::new(Box::new(file.try_clone()?), &name, limit)?;
            if !path.is_file() {
                return Ok(Self { poll: Some(Box::new(move |patience| has_data(&file, patience))), ..stream });
            }
            Ok(Self { has_semicolons: has_semicolon(BufReader::with_capacity(1 << 16, File::open(path)?))?, ..stream })
        };
        open().map_err(|error| unreadable(&name, &error))
    }

    pub fn new(source: Box<dyn Read + Send>, name: &str, limit: usize) -> io::Result<Self> {
        let mut stream = BufReader::with_capacity(1 << 16, source);
        let (encoding, mark) = match stream.fill_buf()? {
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Bytes, 3),
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(io::Error::other("it is UTF-32; save it as UTF-8"));
            }
            [0xff, 0xfe, ..] => (Encoding::LittleEndian, 2),
            [0xfe, 0xff, ..] => (Encoding::BigEndian, 2),
            [1..=255, 0, ..] => (Encoding::LittleEndian, 0),
            [0, 1..=255, ..] => (Encoding::BigEndian, 0),
            _ => (Encoding::Bytes, 0),
        };
        stream.consume(mark);
        let (name, has_semicolons, begun) = (name.into(), has_semicolon(stream.buffer())?, Vec::new());
        Ok(Self { stream, name, limit, poll: None, begun, encoding, after_return: false, count: 0, has_semicolons })
    }

    pub fn is_at_end(&mut self) -> bool {
        self.stream.fill_buf().is_ok_and(|rest| rest.len() < 4 && rest.iter().all(|byte| b"\r\n\0".contains(byte)))
    }

    pub fn check_size(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.limit { Err(Fault::TooLong(self.limit)) } else { Ok(()) }
    }

    /// Skips the LF of a CRLF, if it is already buffered.
    fn finish_line(&mut self) {
        let feed: &[u8] = match self.encoding {
            Encoding::Bytes => b"\n",
            Encoding::LittleEndian => b"\n\0",
            Encoding::BigEndian => b"\0\n",
        };
        if self.after_return && self.stream.buffer().starts_with(feed) {
            self.stream.consume(feed.len());
            self.after_return = false;
        }
    }

    /// Reads up to a line ending, and returns that.
    fn read_bytes(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        while line.len() <= self.limit {
            let buffer = self.stream.fill_buf()?;
            let length = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(buffer.len());
            let ending = buffer.get(length).copied();
            line.extend_from_slice(&buffer[..length]);
            self.stream.consume(length + usize::from(ending.is_some()));
            if ending.is_some() || length == 0 {
                return Ok(ending);
            }
        }
        Ok(None)
    }

    /// [`read_bytes`](Self::read_bytes) for UTF-16, which it turns into UTF-8.
    fn read_units(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        let (mut units, mut ending) = (Vec::new(), None);
        while ending.is_none() && units.len() <= self.limit && !self.stream.fill_buf()?.is_empty() {
            let mut pair = [0; 2];
            self.stream.read_exact(&mut pair)?;
            match if self.encoding == Encoding::BigEndian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) }
            {
                unit @ (0x0a | 0x0d) => ending = Some(unit as u8),
                unit => units.push(unit),
            }
        }
        *line = String::from_utf16_lossy(&units).into_bytes();
        Ok(ending)
    }
}

impl Source for Stream {
    fn next_line(&mut self) -> Result<Option<String>, Fault> {
        loop {
            let mut bytes = std::mem::take(&mut self.begun);
            let ending = match self.encoding {
                Encoding::Bytes => self.read_bytes(&mut bytes),
                _ => self.read_units(&mut bytes),
            };
            let ending = ending.map_err(|error| unreadable(&self.name, &error))?;
            self.check_size(bytes.len())?;
            let after_return = std::mem::replace(&mut self.after_return, ending == Some(b'\r'));
            match ending {
                None if bytes.is_empty() => return Ok(None),
                Some(b'\n') if bytes.is_empty() && after_return => continue,
                _ => self.count += 1,
            }
            self.finish_line();
            let latin = |bytes: &[u8]| bytes.iter().map(|&byte| if byte == 0x96 { '–' } else { byte.into() }).collect();
            return Ok(Some(String::from_utf8(bytes).unwrap_or_else(|error| latin(error.as_bytes()))));
        }
    }

    /// Whether the next line has arrived. One longer than `LONG` counts as ready only if it starts with a blank or an
    /// operator, and so may continue the previous line. Otherwise that line is answered first.
    fn is_ready(&mut self, patience: bool) -> bool {
        const LONG: usize = 1 << 20;
        while self.begun.len() < LONG {
            if self.stream.buffer().is_empty() && self.poll.as_ref().is_some_and(|poll| !poll(patience)) {
                return false;
            }
            let Ok(next) = self.stream.fill_buf() else { return true };
            if next.is_empty() || self.encoding != Encoding::Bytes || next.iter().any(|byte| b"\n\r".contains(byte)) {
                return true;
            }
            self.begun.extend_from_slice(next);
            self.stream.consume(self.stream.buffer().len());
        }
        b" \t+-*/^".contains(&self.begun[0])
    }

    fn has_in_sight(&self, count: usize) -> bool {
        self.stream.buffer().iter().filter(|&&byte| byte == b'\n').take(count).count() >= count
    }

    fn has_semicolons(&self) -> bool {
        self.has_semicolons
    }
}

/// Whether a read would not block. `patience` waits up to 5 ms, for a program that writes one answer line by line.
#[cfg(unix)]
fn has_data(source: impl std::os::fd::AsFd, patience: bool) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    let wait = Timespec { tv_sec: 0, tv_nsec: if patience { 5_000_000 } else { 0 } };
    poll(&mut [PollFd::new(&source, PollFlags::IN)], Some(&wait)).is_ok_and(|ready| ready > 0)
}

#[cfg(not(unix))]
fn has_data<T>(_: T, _: bool) -> bool {
    false
}

/// Whether a `;` stands outside the comments.
fn has_semicolon(mut stream: impl BufRead) -> io::Result<bool> {
    let mut in_comment = false;
    loop {
        let buffer = stream.fill_buf()?;
        for &byte in buffer {
            match byte {
                b';' if !in_comment => return Ok(true),
                b'#' | b'\n' | b'\r' => in_comment = byte == b'#',
                _ => {}
            }
        }
        match buffer.len() {
            0 => return Ok(false),
            length => stream.consume(length),
        }
    }
}

fn unreadable(name: &str, error: &io::Error) -> Fault {
    Fault::Unreadable(format!("cannot read {name}: {error}"))
}
