//! The five sockets. Only this file and the binding in `connection` know the `zeromq` crate.
//!
//! No error ends a loop here: a client that vanishes or talks nonsense leaves the sockets usable for the others.

use std::time::Duration;

use bytes::Bytes;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};
use zeromq::{
    PubSocket, RouterRecvHalf, RouterSendHalf, RouterSocket, Socket, SocketEvent, SocketRecv, SocketSend, ZmqMessage,
};

use super::outbox::Parcel;
use super::{Connection, Decoder, Outbox, Request, Signer, StartError};

/// A client connects its sockets one by one, each on its own timer. This is how long the last may lag the first.
const CONNECTION_LAG: Duration = Duration::from_millis(500);

/// A subscription follows its connection closely, but the socket reports only the connection.
const SUBSCRIPTION_LAG: Duration = Duration::from_millis(20);

const RETRY_PERIOD: Duration = Duration::from_millis(10);

/// A channel on which messages go both ways between the kernel and one client.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Shell,
    Control,
    Stdin,
}

/// Binds all sockets and starts the tasks that write to them.
///
/// Run it on a runtime with one thread: on several, `zeromq` can lose a client that reconnects at once.
pub async fn bind(connection: &Connection) -> Result<(Inbox, Outbox), StartError> {
    let router = |port| connection.listen(RouterSocket::new(), port);
    let mut iopub = PubSocket::new();
    let first_subscriber = watch_for_subscriber(&mut iopub);
    let iopub = connection.listen(iopub, connection.iopub_port).await?;
    let (to_shell, shell) = router(connection.shell_port).await?.split();
    let (to_control, control) = router(connection.control_port).await?.split();
    let (to_stdin, stdin) = router(connection.stdin_port).await?.split();
    tokio::spawn(echo(router(connection.hb_port).await?));

    let (parcels, posted) = unbounded_channel();
    let senders = Senders { shell: to_shell, control: to_control, stdin: to_stdin, iopub };
    tokio::spawn(senders.deliver(posted, first_subscriber));
    let signer = Signer::new(connection.key.as_bytes());
    Ok((Inbox { shell, control, stdin, decoder: Decoder::new(signer.clone()) }, Outbox::new(signer, parcels)))
}

/// The messages of all clients.
pub struct Inbox {
    shell: RouterRecvHalf,
    control: RouterRecvHalf,
    stdin: RouterRecvHalf,
    decoder: Decoder,
}

impl Inbox {
    /// The next sound message, from the control channel first. Cancelling the wait loses none.
    pub async fn receive(&mut self) -> (Channel, Request) {
        loop {
            let (channel, received) = tokio::select! {
                biased;
                received = self.control.recv() => (Channel::Control, received),
                received = self.stdin.recv() => (Channel::Stdin, received),
                received = self.shell.recv() => (Channel::Shell, received),
            };
            let Ok(frames) = received else { continue };
            match self.decoder.decode(&frames.into_vec()) {
                Ok(request) => return (channel, request),
                Err(refusal) => crate::log(&format!("ignored a message on the {channel:?} channel: {refusal}")),
            }
        }
    }
}

struct Senders {
    shell: RouterSendHalf,
    control: RouterSendHalf,
    stdin: RouterSendHalf,
    iopub: PubSocket,
}

impl Senders {
    async fn deliver(mut self, mut posted: UnboundedReceiver<Parcel>, first_subscriber: JoinHandle<()>) {
        let mut next = posted.recv().await;
        // What is published before a subscription is lost, so the first response waits a little for one.
        let _ = timeout(CONNECTION_LAG, first_subscriber).await;
        while let Some(parcel) = next {
            match parcel {
                Parcel::Broadcast(frames) => _ = send(&mut self.iopub, frames).await,
                Parcel::Routed(Channel::Shell, frames) => _ = send(&mut self.shell, frames).await,
                Parcel::Routed(Channel::Control, frames) => _ = send(&mut self.control, frames).await,
                Parcel::Routed(Channel::Stdin, frames) => _ = tokio::spawn(insist(self.stdin.clone(), frames)),
            }
            next = posted.recv().await;
        }
    }
}

/// Whether the addressee was connected.
async fn send(socket: &mut impl SocketSend, frames: Vec<Bytes>) -> bool {
    match ZmqMessage::try_from(frames) {
        Ok(message) => socket.send(message).await.is_ok(),
        Err(_) => false,
    }
}

/// On the stdin channel the kernel speaks first, perhaps before the client has connected to it.
async fn insist(mut socket: RouterSendHalf, frames: Vec<Bytes>) {
    let attempts = async {
        while !send(&mut socket, frames.clone()).await {
            sleep(RETRY_PERIOD).await;
        }
    };
    if timeout(4 * CONNECTION_LAG, attempts).await.is_err() {
        crate::log("cannot ask for input: the client is not connected to the stdin channel");
    }
}

fn watch_for_subscriber(iopub: &mut PubSocket) -> JoinHandle<()> {
    let mut events = iopub.monitor();
    tokio::spawn(async move {
        while events.recv().await.is_ok_and(|event| !matches!(event, SocketEvent::Accepted(..))) {}
        sleep(SUBSCRIPTION_LAG).await;
    })
}

async fn echo(mut heartbeat: RouterSocket) {
    loop {
        if let Ok(ping) = heartbeat.recv().await {
            send(&mut heartbeat, ping.into_vec()).await;
        }
    }
}
