//! Standard output: buffered for a pipe or a file, and made harmless for a terminal.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use super::terminal;

const BUFFER: usize = 1 << 16;

/// Where the results of a command go.
pub enum Output {
    /// Gets every byte as it is.
    Stream(BufWriter<Stdout>),
    /// Gets whole lines at once, without the characters by which a record could command it.
    Terminal { unfinished_line: Vec<u8> },
}

impl Output {
    pub fn standard() -> Self {
        if io::stdout().is_terminal() {
            Self::Terminal { unfinished_line: Vec::new() }
        } else {
            Self::Stream(BufWriter::with_capacity(BUFFER, io::stdout()))
        }
    }

    /// Prints a value as one line of JSON.
    pub fn json_line(&mut self, value: &impl serde::Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut *self, value)?;
        self.write_all(b"\n")
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(out) => out.write(bytes),
            Self::Terminal { unfinished_line } => {
                let line_end = bytes.iter().rposition(|&byte| byte == b'\n');
                let taken = line_end.map_or(bytes.len(), |end| end + 1);
                unfinished_line.extend(&bytes[..taken]);
                line_end.map_or(Ok(()), |_| self.flush())?;
                Ok(taken)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(out) => out.flush(),
            Self::Terminal { unfinished_line } => {
                let text = std::mem::take(unfinished_line);
                let text = terminal::harmless_lines(&String::from_utf8_lossy(&text));
                io::stdout().write_all(text.as_bytes())
            }
        }
    }
}
