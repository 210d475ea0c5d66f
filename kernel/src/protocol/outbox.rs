//! Makes and signs the kernel's own messages, on any thread.

use std::time::SystemTime;

use bytes::Bytes;
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedSender;
use uuid::Uuid;

use super::{Channel, Request, Signer, VERSION};

/// Frames on their way to a socket.
pub(super) enum Parcel {
    Routed(Channel, Vec<Bytes>),
    Broadcast(Vec<Bytes>),
}

/// Sends messages in the order given, without waiting.
#[derive(Clone)]
pub struct Outbox {
    signer: Signer,
    session: String,
    parcels: UnboundedSender<Parcel>,
}

impl Outbox {
    pub(super) fn new(signer: Signer, parcels: UnboundedSender<Parcel>) -> Self {
        Self { signer, session: Uuid::new_v4().to_string(), parcels }
    }

    /// Tells every client, on the iopub channel, of something that `cause` led to.
    pub fn publish(&self, cause: &Request, kind: &str, content: &Value) {
        let topic = Bytes::from(kind.to_owned());
        self.post(Parcel::Broadcast(self.frames(vec![topic], cause, kind, content)));
    }

    /// Answers an `x_request` with an `x_reply`.
    pub fn reply(&self, channel: Channel, request: &Request, content: &Value) {
        self.send(channel, request, &request.kind.replace("_request", "_reply"), content);
    }

    /// Sends a message to the client that sent `cause`.
    pub fn send(&self, channel: Channel, cause: &Request, kind: &str, content: &Value) {
        self.post(Parcel::Routed(channel, self.frames(cause.route.clone(), cause, kind, content)));
    }

    /// Does `work` for `request` between the statuses busy and idle.
    pub fn while_busy<T>(&self, request: &Request, work: impl FnOnce() -> T) -> T {
        self.publish(request, "status", &json!({"execution_state": "busy"}));
        let result = work();
        self.publish(request, "status", &json!({"execution_state": "idle"}));
        result
    }

    fn frames(&self, route: Vec<Bytes>, cause: &Request, kind: &str, content: &Value) -> Vec<Bytes> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "msg_type": kind,
            "session": self.session,
            "username": "kernel",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "version": VERSION,
        });
        let parts = [header.to_string().into(), cause.header.clone(), "{}".into(), content.to_string().into()];
        self.signer.encode(route, parts)
    }

    fn post(&self, parcel: Parcel) {
        // The sockets close only when the kernel exits, and then nobody is listening.
        let _ = self.parcels.send(parcel);
    }
}
