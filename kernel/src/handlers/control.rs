//! The requests that are answered even while a cell runs.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::interrupts::Interrupts;
use crate::protocol::{self, Channel, Outbox, Request};

pub const SHUTDOWN: &str = "shutdown_request";

/// Breaks when the kernel is to exit.
pub fn handle(channel: Channel, request: &Request, outbox: &Outbox, interrupts: &Interrupts) -> ControlFlow<()> {
    outbox.while_busy(request, || {
        match request.kind() {
            "kernel_info_request" => outbox.reply(channel, request, &kernel_info()),
            "interrupt_request" => {
                interrupts.interrupt();
                outbox.reply(channel, request, &json!({"status": "ok"}));
            }
            SHUTDOWN => {
                let restart = request.content::<Value>().is_ok_and(|content| content["restart"] == true);
                let content = json!({"status": "ok", "restart": restart});
                outbox.reply(channel, request, &content);
                outbox.publish(request, "shutdown_reply", &content);
                return ControlFlow::Break(());
            }
            _ => {}
        }
        ControlFlow::Continue(())
    })
}

pub fn kernel_info() -> Value {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": protocol::VERSION,
        "implementation": "prolog3",
        "implementation_version": version,
        "language_info": {
            "name": "prolog",
            "version": "III",
            "mimetype": "text/x-prolog3",
            "file_extension": ".p3",
            "codemirror_mode": "prolog3",
            "pygments_lexer": "prolog",
        },
        "banner": format!("Prolog III (prolog3 {version}). Type :help for the commands."),
        "help_links": [],
        "debugger": false,
    })
}
