//! Talks to the CIE.
mod transport;
pub use transport::{Transport, TransportError};
