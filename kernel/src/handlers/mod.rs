//! What the kernel does with each message.
//!
//! The main thread serves the sockets and the control channel, so it must never wait for a cell. The engine has a
//! thread of its own, `shell`, which takes the shell channel's requests in order.

mod control;
mod editing;
mod execute;
mod history;
mod host;
mod interrupts;
mod output;
mod queue;
mod shell;

use std::os::unix::process::parent_id;
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{env, future, thread};

use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};

use crate::protocol::{self, Channel, Connection, StartError};
use interrupts::Interrupts;
use queue::Queue;
use shell::Shell;

const PARENT_POLL_PERIOD: Duration = Duration::from_millis(500);

/// How long the last messages get to leave; the sockets cannot tell when they have.
const LINGER: Duration = Duration::from_millis(100);

/// How long the engine gets to stop and to close the program's files.
const ENGINE_GRACE: Duration = Duration::from_secs(1);

/// As much as a main thread has, so that a program behaves as it does under `prolog3 run`.
const ENGINE_STACK_BYTES: usize = 8 << 20;

/// Serves a kernel until a client shuts it down or its parent dies.
pub fn serve(connection_file: &Path) -> Result<(), StartError> {
    let interrupts = Arc::new(Interrupts::with_signal_handler()?);
    let connection = Connection::read(connection_file)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    runtime.block_on(route_messages(&connection, interrupts))
}

async fn route_messages(connection: &Connection, interrupts: Arc<Interrupts>) -> Result<(), StartError> {
    let mut orphaned = std::pin::pin!(parent_death(parent_id()));
    let (mut inbox, outbox) = protocol::bind(connection).await?;
    let (requests, queue) = Queue::new(interrupts.clone());
    let (typed_lines, input_replies) = mpsc::channel();
    let (alive, mut engine_ended) = oneshot::channel::<()>();
    let (engine_outbox, interrupter) = (outbox.clone(), interrupts.interrupter());
    thread::Builder::new().name("engine".into()).stack_size(ENGINE_STACK_BYTES).spawn(move || {
        Shell::new(engine_outbox, queue, input_replies, interrupter).run();
        drop(alive);
    })?;

    loop {
        let (channel, request) = tokio::select! {
            message = inbox.receive() => message,
            () = &mut orphaned => break,
            _ = &mut engine_ended => return Err(std::io::Error::other("the engine has stopped").into()),
        };
        match channel {
            Channel::Stdin => _ = typed_lines.send(request),
            // Older clients ask for a shutdown on the shell channel, and it must not wait behind a cell either.
            Channel::Shell if request.kind() != control::SHUTDOWN => requests.push(request),
            Channel::Shell | Channel::Control => {
                if control::handle(channel, &request, &outbox, &interrupts).is_break() {
                    break;
                }
            }
        }
    }
    interrupts.close();
    drop(requests);
    let _ = timeout(ENGINE_GRACE, engine_ended).await;
    sleep(LINGER).await;
    Ok(())
}

/// Ends when Jupyter, having asked to be watched, is gone. An orphan's new parent is not always process 1.
async fn parent_death(first_parent: u32) {
    let Ok(declared) = env::var("JPY_PARENT_PID") else { return future::pending().await };
    let born_an_orphan = first_parent == 1 && declared != "1";
    while !born_an_orphan && parent_id() == first_parent {
        sleep(PARENT_POLL_PERIOD).await;
    }
}
