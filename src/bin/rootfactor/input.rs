//! From bytes to text: UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252; any line ending.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read};

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::memchr2;
use rootfactor::limits;

use crate::arguments::Source;
use crate::failure::{Failure, LIMIT};

const BUFFER: usize = 1 << 16;
/// The most bytes that are looked at to tell the encoding.
const SAMPLE: usize = 4096;

pub type Stream = BufReader<Box<dyn Read + Send>>;

pub struct Text {
    pub text: String,
    /// Whether the bytes were not UTF-8, so that the code page is a guess.
    guessed: bool,
}

impl Text {
    fn decode(bytes: Vec<u8>) -> Result<Self, Failure> {
        let too_long =
            || Failure::new(LIMIT, format!("the text passes the length limit of {} MiB", limits::TEXT >> 20));
        if bytes.len() > limits::TEXT {
            return Err(too_long());
        }
        String::from_utf8(bytes).map(|text| Self { text, guessed: false }).or_else(|error| {
            let bytes = error.as_bytes();
            if bytes.len() + 2 * bytes.iter().filter(|byte| !byte.is_ascii()).count() > limits::TEXT {
                return Err(too_long());
            }
            Ok(Self { text: WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), guessed: true })
        })
    }

    /// Refuses a name that rests on the guess: the letter ý of Windows-1252 is the exponent ² in DOS.
    pub fn check_names(&self, names: &[String]) -> Result<(), Failure> {
        let written = |c: &char| self.guessed && !c.is_ascii() && self.text.contains(*c);
        match names.iter().flat_map(|name| name.chars()).find(written) {
            Some(letter) => Err(Failure::usage(format!(
                "the text is not UTF-8, and what Windows-1252 reads as the letter {letter} may be a sign in another \
                 encoding: save it as UTF-8"
            ))),
            None => Ok(()),
        }
    }
}

fn unreadable(error: io::Error) -> Failure {
    Failure::usage(format!("cannot read the input: {error}"))
}

/// The bytes of the source, with UTF-16 turned into UTF-8.
pub fn open(source: &Source) -> Result<Stream, Failure> {
    let mut raw: Box<dyn Read + Send> = match (&source.polynomial, &source.file) {
        (Some(text), _) if text != "-" => Box::new(Cursor::new(text.as_encoded_bytes().to_vec())),
        (_, Some(path)) if path.as_os_str() != "-" => {
            let failed = |error| Failure::usage(format!("cannot read {}: {error}", path.display()));
            Box::new(File::open(path).map_err(failed)?)
        }
        _ => {
            if io::stdin().is_terminal() && io::stderr().is_terminal() {
                let end = if cfg!(windows) { "Ctrl-Z" } else { "Ctrl-D" };
                eprintln!("Reading from the terminal; {end} ends the input. For help: rootfactor --help");
            }
            Box::new(io::stdin())
        }
    };
    let (head, ended) = read_head(&mut raw).map_err(unreadable)?;
    let wide = wide_encoding(&head);
    // A terminal that has signalled its end would wait for more if it were read again.
    raw = if ended { Box::new(Cursor::new(head)) } else { Box::new(Cursor::new(head).chain(raw)) };
    if let Some(encoding) = wide {
        raw = Box::new(Transcoder { raw: BufReader::new(raw), decoder: Some(encoding.new_decoder()) });
    }
    Ok(BufReader::with_capacity(BUFFER, raw))
}

/// Enough bytes to tell the encoding, and whether they are all.
/// It waits for no more than a line, whose writer may be waiting for the answer.
fn read_head(raw: &mut impl Read) -> io::Result<(Vec<u8>, bool)> {
    let (mut head, mut length, mut ended) = (vec![0; SAMPLE], 0, false);
    let has_line = |head: &[u8]| {
        let is_cut = head.len() % 2 == 1 && wide_encoding(head).is_some();
        head.len() > 1 && memchr2(b'\n', b'\r', head).is_some() && !is_cut
    };
    while !ended && length < SAMPLE && !has_line(&head[..length]) {
        match raw.read(&mut head[length..]) {
            Ok(0) => ended = true,
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(length);
    Ok((head, ended))
}

/// The form of UTF-16 that a text with this start is in, if any.
///
/// The high byte of a digit, an operator or a Latin, Greek or Cyrillic letter is below 6, and no other text has such
/// bytes. So they crowd at the odd places or at the even ones, where a stray zero in a damaged text does not.
fn wide_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let [even, odd] = [0, 1].map(|first| head.iter().skip(first).step_by(2).filter(|&&byte| byte < 6).count());
    let (lead, units) = (even.abs_diff(odd), head.len() / 2);
    let crowded = 2 * lead > units.max(1) || lead > 1 && 8 * lead >= units && !head.is_ascii();
    match head {
        // The mark, or the minus sign, whose low byte is a control character.
        [0xff, 0xfe, ..] | [0x12, 0x22, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0x22, 0x12, ..] => Some(UTF_16BE),
        _ if crowded => Some(if odd > even { UTF_16LE } else { UTF_16BE }),
        [1..=0xff, 0, ..] => Some(UTF_16LE),
        [0, 1..=0xff, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Decodes as the bytes arrive. Only a [`Stream`] reads it, so there is always room for a character.
struct Transcoder {
    raw: Stream,
    decoder: Option<Decoder>,
}

impl Read for Transcoder {
    fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.raw.fill_buf()?;
            let last = bytes.is_empty();
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, output, last);
            self.raw.consume(read);
            if last {
                self.decoder = None;
            }
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

pub fn read_all(mut stream: Stream) -> Result<Text, Failure> {
    let mut bytes = Vec::new();
    while bytes.len() <= limits::TEXT {
        let chunk = stream.fill_buf().map_err(unreadable)?;
        let length = chunk.len();
        if length == 0 {
            break;
        }
        bytes.extend_from_slice(chunk);
        stream.consume(length);
    }
    Text::decode(bytes)
}

pub struct Lines {
    stream: Stream,
    /// Whether the last line ended with a carriage return, to which a line feed may still belong.
    after_return: bool,
}

impl Lines {
    pub fn new(stream: Stream) -> Self {
        Self { stream, after_return: false }
    }

    /// Whether another line can be had without waiting for the writer.
    pub fn has_line_ready(&self) -> bool {
        self.stream.buffer().get(1..).is_some_and(|rest| memchr2(b'\n', b'\r', rest).is_some())
    }

    /// The next line, which may be a bad one; or the fault that ends the input.
    pub fn next(&mut self) -> Result<Option<Result<Text, Failure>>, Failure> {
        let mut line = Vec::new();
        loop {
            let chunk = self.stream.fill_buf().map_err(unreadable)?;
            if chunk.is_empty() {
                return Ok((!line.is_empty()).then(|| Text::decode(line)));
            }
            if std::mem::take(&mut self.after_return) && chunk[0] == b'\n' {
                self.stream.consume(1);
                continue;
            }
            let end = memchr2(b'\n', b'\r', chunk);
            let length = end.unwrap_or(chunk.len());
            if line.len() <= limits::TEXT {
                line.extend_from_slice(&chunk[..length]);
            }
            self.after_return = chunk.get(length) == Some(&b'\r');
            self.stream.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(Text::decode(line)));
            }
        }
    }
}
