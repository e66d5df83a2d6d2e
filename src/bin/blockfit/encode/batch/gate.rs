//! Limits how much work is under way at once.

use std::sync::{Condvar, Mutex, PoisonError};

pub struct Gate {
    capacity: u64,
    used: Mutex<u64>,
    freed: Condvar,
}

/// Gives its amount back when it is dropped.
pub struct Pass<'a> {
    gate: &'a Gate,
    amount: u64,
}

impl Gate {
    pub fn new(capacity: u64) -> Self {
        Self { capacity, used: Mutex::new(0), freed: Condvar::new() }
    }

    /// Waits until `amount` fits. More than the capacity goes through alone.
    pub fn enter(&self, amount: u64) -> Pass<'_> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let used = self.freed.wait_while(used, |used| *used > 0 && *used + amount > self.capacity);
        *used.unwrap_or_else(PoisonError::into_inner) += amount;
        Pass { gate: self, amount }
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        *self.gate.used.lock().unwrap_or_else(PoisonError::into_inner) -= self.amount;
        self.gate.freed.notify_all();
    }
}
