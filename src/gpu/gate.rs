//! Lets an encode's submissions and the host take turns at the queue.

use std::sync::Mutex;

use super::context::lock;

#[derive(Debug, Default)]
pub(crate) struct Gate {
    /// Held by whoever waits, so that a host that pauses in every frame cannot shut an encode out.
    next: Mutex<()>,
    inside: Mutex<()>,
}

impl Gate {
    pub(crate) fn alone<T>(&self, work: impl FnOnce() -> T) -> T {
        let next = lock(&self.next);
        let _inside = lock(&self.inside);
        drop(next);
        work()
    }
}
