//! Jupyter's messaging protocol: what a message is, how it is signed, and the sockets that carry it.
//!
//! [`Decoder`] takes frames from anyone and touches no socket, so it can be fuzzed alone.

mod connection;
mod message;
mod outbox;
mod sockets;
mod wire;

pub(crate) use connection::Connection;
pub use message::Request;
pub(crate) use message::VERSION;
pub(crate) use outbox::Outbox;
pub(crate) use sockets::{Channel, bind};
pub use wire::{Decoder, Refusal, Signer};

/// Why a kernel could not start.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StartError {
    #[error("cannot use the connection file {path}: {cause}")]
    ConnectionFile { path: String, cause: String },
    #[error("cannot listen on {address}: {cause}")]
    Bind { address: String, cause: zeromq::ZmqError },
    #[error("cannot start the kernel: {0}")]
    System(#[from] std::io::Error),
}
