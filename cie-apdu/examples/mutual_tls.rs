//! Fetches a site's front page with rustls, and has the card sign the handshake.

mod common;

use std::fmt;
use std::io::{ErrorKind, Read, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::process::ExitCode;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use cie_apdu::pcsc::Connection;
use cie_apdu::{Card, Error, Unlocked};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::sign::{CertifiedKey, Signer, SigningKey, SingleCertAndKey};
use rustls::{
    ClientConfig, ClientConnection, RootCertStore, SignatureAlgorithm, SignatureScheme, StreamOwned,
};
use sha2::{Digest, Sha256};

const TIMEOUT: Duration = Duration::from_secs(30);
const MAX_RESPONSE: u64 = 1024 * 1024;
/// The chip pads by PKCS#1 v1.5 and no other way, which limits us to TLS 1.2.
const SCHEME: SignatureScheme = SignatureScheme::RSA_PKCS1_SHA256;
/// What precedes a SHA-256 hash in a DigestInfo (RFC 8017, 9.2).
const DIGEST_INFO: &[u8] =
    b"\x30\x31\x30\x0D\x06\x09\x60\x86\x48\x01\x65\x03\x04\x02\x01\x05\x00\x04\x20";

#[derive(Clone)]
struct CardKey(Arc<Mutex<(Connection, Unlocked)>>);

impl SigningKey for CardKey {
    fn choose_scheme(&self, offered: &[SignatureScheme]) -> Option<Box<dyn Signer>> {
        offered
            .contains(&SCHEME)
            .then(|| Box::new(self.clone()) as _)
    }

    fn algorithm(&self) -> SignatureAlgorithm {
        SignatureAlgorithm::RSA
    }
}

impl Signer for CardKey {
    fn sign(&self, message: &[u8]) -> Result<Vec<u8>, rustls::Error> {
        let input = [DIGEST_INFO, &Sha256::digest(message)].concat();
        let (connection, unlocked) = &mut *self.lock();
        let signed = connection.transaction(|reader| unlocked.sign(reader, &input));
        let signed = signed.map_err(Error::from).flatten();
        signed.map_err(|error| rustls::Error::General(error.to_string()))
    }

    fn scheme(&self) -> SignatureScheme {
        SCHEME
    }
}

impl CardKey {
    fn lock(&self) -> MutexGuard<'_, (Connection, Unlocked)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for CardKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CardKey")
    }
}

fn main() -> ExitCode {
    match &common::arguments()[..] {
        [host, port, site_ca, roots @ ..] if let (Ok(port), ..=1) = (port.parse(), roots.len()) => {
            common::finish(visit(host, port, site_ca, roots))
        }
        _ => common::usage("mutual_tls HOST PORT SITE-CA.pem [CSCA.pem]"),
    }
}

fn visit(host: &str, port: u16, site_ca: &str, roots: &[String]) -> common::Result<()> {
    let mut site_roots = RootCertStore::empty();
    for certificate in CertificateDer::pem_slice_iter(&common::read(site_ca)?) {
        site_roots.add(certificate?)?;
    }
    if site_roots.is_empty() {
        return Err(format!("{site_ca} holds no certificate in PEM").into());
    }
    let (certificate, key) = log_in(roots)?;
    let identity = CertifiedKey::new(vec![certificate], Arc::new(key.clone()));
    let response = fetch(host, port, site_roots, identity);
    // The card forgets the PIN. One that has been lifted has forgotten it already.
    let _ = key.lock().0.reset();
    for line in String::from_utf8_lossy(&response?).lines() {
        println!("{}", common::printable(line));
    }
    Ok(())
}

fn log_in(roots: &[String]) -> common::Result<(CertificateDer<'static>, CardKey)> {
    let trust = common::trust(roots)?;
    let mut connection = common::connect()?;
    let card = connection.transaction(|reader| Card::select(reader)?.verify(reader, &trust))??;
    let pin = common::ask_pin()?;
    let (certificate, unlocked) = connection.transaction(|reader| {
        Card::select(reader)?;
        let mut unlocked = card.open_channel(reader)?.verify_pin(reader, &pin)?;
        Ok::<_, Error>((unlocked.read_certificate(reader)?, unlocked))
    })??;
    let key = CardKey(Arc::new(Mutex::new((connection, unlocked))));
    Ok((certificate.der().to_vec().into(), key))
}

fn fetch(
    host: &str,
    port: u16,
    site_roots: RootCertStore,
    identity: CertifiedKey,
) -> common::Result<Vec<u8>> {
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum groups, which TLS 1.2 cannot use"
    )]
    let provider = rustls::crypto::ring::default_provider();
    let config = ClientConfig::builder_with_provider(provider.into())
        .with_protocol_versions(&[&rustls::version::TLS12])?
        .with_root_certificates(site_roots)
        .with_client_cert_resolver(Arc::new(SingleCertAndKey::from(identity)));
    let tls = ClientConnection::new(config.into(), host.to_owned().try_into()?)?;

    let socket = (host, port)
        .to_socket_addrs()?
        .find_map(|address| TcpStream::connect_timeout(&address, TIMEOUT).ok())
        .ok_or(format!("nothing answers on {host}, port {port}"))?;
    socket.set_read_timeout(Some(TIMEOUT))?;
    let mut stream = StreamOwned::new(tls, socket);
    let request = format!("GET / HTTP/1.1\r\nHost: {host}:{port}\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes())?;

    let mut response = Vec::new();
    match stream.take(MAX_RESPONSE).read_to_end(&mut response) {
        // Many servers hang up without a TLS goodbye.
        Err(error) if error.kind() == ErrorKind::UnexpectedEof && !response.is_empty() => {}
        result => drop(result?),
    }
    Ok(response)
}
