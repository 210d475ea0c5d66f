//! The connection file, in which Jupyter tells a kernel where to listen.

use std::fs;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;

use serde::Deserialize;
use zeromq::Socket;

use super::StartError;

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Transport {
    Tcp,
    Ipc,
}

#[derive(Deserialize)]
pub struct Connection {
    transport: Transport,
    /// For `ipc`, the start of each socket file's path.
    ip: String,
    pub(super) shell_port: u16,
    pub(super) control_port: u16,
    pub(super) stdin_port: u16,
    pub(super) iopub_port: u16,
    pub(super) hb_port: u16,
    pub(super) key: String,
    signature_scheme: Option<String>,
}

impl Connection {
    pub fn read(path: &Path) -> Result<Self, StartError> {
        let fault = |cause| StartError::ConnectionFile { path: path.display().to_string(), cause };
        let text = fs::read(path).map_err(|error| fault(error.to_string()))?;
        let connection: Self = serde_json::from_slice(&text).map_err(|error| fault(error.to_string()))?;
        match &connection.signature_scheme {
            Some(scheme) if scheme != "hmac-sha256" && !connection.key.is_empty() => {
                Err(fault(format!("its signature scheme is {scheme}, and only hmac-sha256 is supported")))
            }
            _ => Ok(connection),
        }
    }

    pub(super) async fn listen<S: Socket>(&self, mut socket: S, port: u16) -> Result<S, StartError> {
        let address = match self.transport {
            Transport::Tcp if self.ip == "*" => format!("tcp://0.0.0.0:{port}"),
            Transport::Tcp => format!("tcp://{}:{port}", self.ip),
            Transport::Ipc => {
                let path = format!("{}-{port}", self.ip);
                // The socket file of a kernel that was killed would block its successor.
                if fs::symlink_metadata(&path).is_ok_and(|file| file.file_type().is_socket()) {
                    fs::remove_file(&path)?;
                }
                format!("ipc://{path}")
            }
        };
        socket.bind(&address).await.map_err(|cause| StartError::Bind { address, cause })?;
        Ok(socket)
    }
}
