//! Identifies a card over a transport of our own, with no PC/SC and no system library.
//!
//! This one talks to the reader of `cie-sandbox serve`. On a phone, `transmit` would call the
//! system's NFC instead.

mod common;

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::process::ExitCode;
use std::time::Duration;

use cie_apdu::{Card, Evidence, Transport, TransportError};

const TIMEOUT: Duration = Duration::from_secs(10);
const BEGIN: u8 = 0x03;
const TRANSMIT: u8 = 0x04;

/// Holds the card against other programs until it is dropped.
struct TcpReader(TcpStream);

impl Transport for TcpReader {
    fn transmit(&mut self, command: &[u8]) -> Result<Vec<u8>, TransportError> {
        self.request(TRANSMIT, command)
    }
}

impl TcpReader {
    fn open(port: u16) -> Result<Self, TransportError> {
        let connect = || -> io::Result<TcpStream> {
            let address = SocketAddr::from((Ipv4Addr::LOCALHOST, port));
            let socket = TcpStream::connect_timeout(&address, TIMEOUT)?;
            socket.set_nodelay(true)?;
            socket.set_read_timeout(Some(TIMEOUT))?;
            Ok(socket)
        };
        let mut reader = Self(connect().map_err(|_| TransportError::NoReader)?);
        reader.request(BEGIN, &[])?;
        Ok(reader)
    }

    /// Sends once and never again, even after a timeout: the card may have counted a PIN.
    fn request(&mut self, opcode: u8, payload: &[u8]) -> Result<Vec<u8>, TransportError> {
        match self.round_trip(&[&[opcode], payload].concat()).as_deref() {
            Ok([0x00, reply @ ..]) => Ok(reply.to_vec()),
            Ok(_) => Err(TransportError::NoCard),
            Err(error) => Err(match error.kind() {
                ErrorKind::WouldBlock | ErrorKind::TimedOut => TransportError::Timeout,
                _ => TransportError::Other(error.to_string()),
            }),
        }
    }

    /// Each message follows its length, in two bytes.
    fn round_trip(&mut self, message: &[u8]) -> io::Result<Vec<u8>> {
        let length = u16::try_from(message.len()).map_err(io::Error::other)?;
        self.0
            .write_all(&[&length.to_be_bytes(), message].concat())?;
        let mut length = [0; 2];
        self.0.read_exact(&mut length)?;
        let mut reply = vec![0; u16::from_be_bytes(length).into()];
        self.0.read_exact(&mut reply)?;
        Ok(reply)
    }
}

fn main() -> ExitCode {
    match &common::arguments()[..] {
        [port, roots @ ..] if let (Ok(port), ..=1) = (port.parse(), roots.len()) => {
            common::finish(identify(port, roots))
        }
        _ => common::usage("own_transport PORT [CSCA.pem]"),
    }
}

fn identify(port: u16, roots: &[String]) -> common::Result<()> {
    let (trust, challenge) = (common::trust(roots)?, Evidence::new_challenge()?);
    let mut reader = TcpReader::open(port)?;
    let evidence = Card::select(&mut reader)?.identify(&mut reader, &challenge)?;
    println!("{}", evidence.verify(&challenge, &trust)?);
    Ok(())
}
