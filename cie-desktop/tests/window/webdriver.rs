//! Reads a running window's page through WebKitWebDriver. Input goes through X, as a holder's does.

use std::net::TcpStream;
use std::process::Command;

use cie_e2e::{Background, PATIENCE, Run, wait_until};
use serde_json::{Value, json};

pub struct Session {
    address: String,
    _driver: Background,
}

impl Session {
    /// Attaches to the app whose inspector listens on `inspector`, with the driver on the next port.
    pub fn attach(inspector: u16) -> Self {
        let port = inspector + 1;
        wait_for_port(inspector);
        let driver = Command::new("WebKitWebDriver")
            .args([
                format!("--port={port}"),
                format!("--target=127.0.0.1:{inspector}"),
            ])
            .start();
        wait_for_port(port);
        let root = format!("http://127.0.0.1:{port}/session");
        let session = post(&root, &json!({ "capabilities": {} })).unwrap();
        Self {
            address: format!("{root}/{}", session["sessionId"].as_str().unwrap()),
            _driver: driver,
        }
    }

    /// Runs a function body in the page, and waits for the promise that it may return.
    pub fn run(&self, script: &str) -> Result<Value, Value> {
        post(
            &format!("{}/execute/sync", self.address),
            &json!({ "script": script, "args": [] }),
        )
    }
}

fn wait_for_port(port: u16) {
    wait_until(&format!("port {port}"), || {
        TcpStream::connect(("127.0.0.1", port)).is_ok()
    });
}

fn post(address: &str, body: &Value) -> Result<Value, Value> {
    let request = minreq::post(address)
        .with_body(body.to_string())
        .with_timeout(PATIENCE.as_secs());
    let response = request.send().map_err(|error| error.to_string())?;
    let value = serde_json::from_slice::<Value>(response.as_bytes()).unwrap()["value"].take();
    if response.status_code == 200 {
        Ok(value)
    } else {
        Err(value)
    }
}
