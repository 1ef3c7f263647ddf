//! The file of `--certificate`. It holds whole certificates, one a line, and is not touched until there is one.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::arguments::Source;
use crate::failure::Failure;
use crate::watch::Watch;

pub struct CertificateFile {
    path: PathBuf,
    watch: Watch,
    /// Open from the first certificate on.
    file: Option<File>,
}

impl CertificateFile {
    pub fn new(path: &Path, source: &Source, watch: &Watch) -> Result<Self, Failure> {
        if path.is_file() && is_input(path, source).unwrap_or(false) {
            let name = path.display();
            return Err(Failure::usage(format!("{name} is the input: name another file for the certificate")));
        }
        Ok(Self { path: path.to_owned(), watch: watch.clone(), file: None })
    }

    pub fn append(&mut self, certificate: &str) -> Result<(), Failure> {
        // A pipe or a device may block, so Ctrl-C cannot wait for it.
        let is_stream = fs::metadata(&self.path).is_ok_and(|found| !found.is_file());
        let watch = self.watch.clone();
        let _delay = (!is_stream).then(|| watch.delay_interruption());
        self.write_line(certificate).map_err(|error| Failure::unwritable(&self.path, &error))
    }

    /// If that fails midway, as on a full disk, the part that was written is taken back.
    fn write_line(&mut self, line: &str) -> io::Result<()> {
        let file = match &mut self.file {
            Some(file) => file,
            unopened => unopened.insert(File::create(&self.path)?),
        };
        let whole_length = file.metadata()?.len();
        let written = file.write_all(line.as_bytes()).and_then(|()| file.write_all(b"\n"));
        if written.is_err() {
            // The first fault is the one to report.
            let _ = file.set_len(whole_length);
            if whole_length == 0 && fs::symlink_metadata(&self.path).is_ok_and(|found| found.is_file()) {
                let _ = fs::remove_file(&self.path);
            }
        }
        written
    }

    /// At the end of a run with no certificate, warns that an older file is not this run's.
    pub fn finish(&self) {
        if self.file.is_none() && self.path.is_file() {
            self.watch.say(&format!("note: no certificate was written, so {} is as it was", self.path.display()));
        }
    }
}

/// The file that the source names, unless that is standard input.
fn named_file(source: &Source) -> Option<&Path> {
    source.file.as_deref().filter(|path| path.as_os_str() != "-")
}

/// Whether the source reads this file, under any of its names or as standard input.
#[cfg(unix)]
fn is_input(path: &Path, source: &Source) -> io::Result<bool> {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;

    let input = match named_file(source) {
        Some(file) => fs::metadata(file)?,
        None => File::from(io::stdin().as_fd().try_clone_to_owned()?).metadata()?,
    };
    let output = fs::metadata(path)?;
    Ok((input.dev(), input.ino()) == (output.dev(), output.ino()))
}

/// Whether the source names this file.
#[cfg(not(unix))]
fn is_input(path: &Path, source: &Source) -> io::Result<bool> {
    Ok(named_file(source).map(fs::canonicalize).transpose()? == Some(fs::canonicalize(path)?))
}
