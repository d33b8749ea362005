//! Holds back Ctrl-C and its kin until every playing has ended its notes, and the preview its programs.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The closing of the terminal. With none, as under `nohup`, that must not end the program.
fn hang_up() -> Option<i32> {
    #[cfg(unix)]
    if std::io::IsTerminal::is_terminal(&std::io::stderr()) {
        return Some(signal_hook::consts::SIGHUP);
    }
    None
}

#[derive(Default)]
struct Handlers {
    /// The signal that has come, or 0.
    caught: Arc<AtomicUsize>,
    /// Whether a signal does what it would without these.
    is_idle: Arc<AtomicBool>,
    holds: Mutex<usize>,
}

static HANDLERS: LazyLock<Handlers> = LazyLock::new(|| {
    let handlers = Handlers::default();
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        // Where a signal cannot be handled, it ends the program as before.
        let _ = flag::register_conditional_default(signal, Arc::clone(&handlers.is_idle));
        let _ = flag::register_usize(signal, Arc::clone(&handlers.caught), signal as usize);
    }
    handlers
});

/// While one exists, a signal that would end the program waits. Dropping the last lets it through.
#[derive(Debug)]
pub struct Hold(());

impl Hold {
    #[doc(hidden)]
    pub fn new() -> Self {
        let mut holds = HANDLERS.holds.lock().unwrap_or_else(PoisonError::into_inner);
        *holds += 1;
        HANDLERS.is_idle.store(false, SeqCst);
        Self(())
    }

    /// Whether a signal is waiting.
    pub fn has_caught(&self) -> bool {
        HANDLERS.caught.load(SeqCst) != 0
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        let mut holds = HANDLERS.holds.lock().unwrap_or_else(PoisonError::into_inner);
        *holds -= 1;
        HANDLERS.is_idle.store(*holds == 0, SeqCst);
        if *holds == 0 && self.has_caught() {
            let _ = low_level::emulate_default_handler(HANDLERS.caught.load(SeqCst) as i32);
        }
    }
}
