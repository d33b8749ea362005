//! Another program, which ends with all that it has started when it is dropped, or on Ctrl-C.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use ordinate_live::Hold;
use tempfile::TempDir;

/// The time between asking whether it has ended.
const POLL: Duration = Duration::from_millis(10);

/// How much of the end of its standard error is kept.
const MAX_LOG_BYTES: usize = 256 << 10;

/// The wait for its last words, in case something that it started keeps the pipe open.
const LAST_WORDS: Duration = Duration::from_millis(200);

/// A folder for a program to work in. Ctrl-C waits until it is removed.
pub(super) struct Workspace {
    folder: TempDir,
    hold: Hold,
}

impl Workspace {
    pub(super) fn new() -> io::Result<Self> {
        Ok(Self { hold: Hold::new(), folder: TempDir::with_prefix("ordinate-")? })
    }

    pub(super) fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Starts `command`. If it `is_heard`, what it prints goes on to the terminal.
    pub(super) fn start(&self, command: &mut Command, is_heard: bool) -> io::Result<Process<'_>> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let stdout = if is_heard { Stdio::inherit() } else { Stdio::null() };
        let mut child =
            command.stdin(Stdio::null()).stdout(stdout).stderr(Stdio::piped()).spawn()?;
        let (sender, said) = mpsc::sync_channel(1024);
        if let Some(mut stderr) = child.stderr.take() {
            thread::spawn(move || {
                let mut bytes = [0; 8192];
                while let Ok(count @ 1..) = stderr.read(&mut bytes) {
                    // Neither a closed terminal nor a run that is over is a fault.
                    let _ = is_heard.then(|| io::stderr().write_all(&bytes[..count]));
                    let _ = sender.send(bytes[..count].to_vec());
                }
            });
        }
        Ok(Process { child, hold: &self.hold, said, log: VecDeque::new() })
    }
}

pub(super) struct Process<'a> {
    child: Child,
    hold: &'a Hold,
    said: Receiver<Vec<u8>>,
    log: VecDeque<u8>,
}

/// How a program is getting on.
pub(super) enum Progress {
    Running,
    Ended(ExitStatus),
    /// It is no longer wanted, and is to be dropped.
    Abandoned,
}

impl Process<'_> {
    /// Waits a moment.
    pub(super) fn poll(&mut self, is_abandoned: &AtomicBool) -> io::Result<Progress> {
        if is_abandoned.load(Relaxed) || self.hold.has_caught() {
            return Ok(Progress::Abandoned);
        }
        let status = self.child.try_wait()?;
        let until = Instant::now() + if status.is_some() { LAST_WORDS } else { POLL };
        while let Some(left) = until.checked_duration_since(Instant::now()) {
            match self.said.recv_timeout(left) {
                Ok(bytes) => self.log.extend(bytes),
                Err(_) if status.is_some() => break,
                Err(_) => thread::sleep(until.saturating_duration_since(Instant::now())),
            }
            self.log.drain(..self.log.len().saturating_sub(MAX_LOG_BYTES));
        }
        Ok(status.map_or(Progress::Running, Progress::Ended))
    }

    /// The end of its standard error, without the codes that colour it.
    pub(super) fn log(&mut self) -> String {
        let text = String::from_utf8_lossy(self.log.make_contiguous());
        let mut parts = text.split("\x1b[");
        let start = parts.next().unwrap_or_default();
        let after_code = |part| str::split_once(part, char::is_alphabetic).map_or("", |it| it.1);
        let plain: String = [start].into_iter().chain(parts.map(after_code)).collect();
        plain.replace(|it: char| it.is_control() && !"\n\t".contains(it), "")
    }

    /// Lets all else go first, where the system allows it.
    pub(super) fn give_way(&self) {
        #[cfg(unix)]
        let _ = rustix::process::setpriority_pgrp(Some(self.group()), 10);
    }

    #[cfg(unix)]
    fn group(&self) -> rustix::process::Pid {
        rustix::process::Pid::from_child(&self.child)
    }
}

/// On Windows, Cargo itself sees to it that what it started ends with it.
impl Drop for Process<'_> {
    fn drop(&mut self) {
        // Each fails only if there is nothing left to stop.
        if let Ok(None) = self.child.try_wait() {
            #[cfg(unix)]
            let _ =
                rustix::process::kill_process_group(self.group(), rustix::process::Signal::KILL);
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
    }
}

/// Whether the system would run the file `path`.
pub(super) fn is_program(path: &Path) -> bool {
    #[cfg(unix)]
    return path.metadata().is_ok_and(|facts| {
        facts.is_file() && std::os::unix::fs::MetadataExt::mode(&facts) & 0o111 != 0
    });
    #[cfg(not(unix))]
    return ["exe", "com", "bat", "cmd"].into_iter().any(|extension| {
        let is_so_named = path.extension().is_none_or(|it| it.eq_ignore_ascii_case(extension));
        is_so_named && path.with_extension(extension).is_file()
    });
}
