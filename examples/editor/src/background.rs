//! Reading, measuring and saving, kept off the window's thread.

use std::thread::{self, JoinHandle};

/// Work on a thread of its own. Its error is a message for the user.
pub struct Background<T>(Option<JoinHandle<Result<T, String>>>);

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce() -> Result<T, String> + Send + 'static) -> Self {
        Self(Some(thread::spawn(work)))
    }

    /// The result, once the work has ended.
    pub fn try_take(&mut self) -> Option<Result<T, String>> {
        let ended = self.0.take_if(|thread| thread.is_finished())?;
        Some(ended.join().unwrap_or_else(|_| Err("an internal error stopped the work".into())))
    }
}
