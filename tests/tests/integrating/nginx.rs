use std::fs;
use std::net::TcpStream;
use std::path::Path;
use std::process::Command;

use cie_e2e::*;
use cie_sandbox::{Authority, Fault};
use openssl::x509::X509Crl;

use crate::{example, from_guide};

/// The guide's block, in front of an application that answers with the header it got.
fn start_nginx(folder: &Path) -> Background {
    let certify = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost \
        -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE \
        -keyout site.key -out site.pem";
    Command::new("openssl")
        .args(certify.split(' '))
        .current_dir(folder)
        .run()
        .succeeds();
    let revoked = X509Crl::from_der(&Authority::revocation_list()).unwrap();
    fs::write(folder.join("revoked.pem"), revoked.to_pem().unwrap()).unwrap();
    fs::write(
        folder.join("authorities.pem"),
        Authority::HolderCa.certificate().pem(),
    )
    .unwrap();

    let server = from_guide("nginx").replace("/etc/nginx/cie/", "");
    let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path {kind};"))
        .concat();
    let configuration = format!(
        "daemon off; master_process off; user root root; pid nginx.pid; events {{}}
        http {{
            access_log off; {scratch}
            {server}
            server {{ listen 127.0.0.1:8080; return 200 $http_x_client_certificate; }}
        }}"
    );
    fs::write(folder.join("nginx.conf"), configuration).unwrap();
    let mut nginx = Command::new("nginx")
        .args(["-e", "stderr", "-c", "nginx.conf", "-p"])
        .arg(folder)
        .start();
    wait_until("nginx", || {
        assert!(nginx.is_running());
        TcpStream::connect("127.0.0.1:8443").is_ok()
    });
    nginx
}

#[test]
fn the_guides_server_admits_a_sound_card_and_no_other() {
    isolated(|| {
        let folder = tempfile::tempdir().unwrap();
        let (pcscd, _nginx) = (Pcscd::start(), start_nginx(folder.path()));
        let visit = |card: &OwnCard| {
            let _on_reader = card.lay_on(&pcscd, 0);
            example("mutual_tls")
                .args(["localhost", "8443"])
                .args([folder.path().join("site.pem"), card.trust()])
                .run_with(PIN)
                .succeeds()
        };

        let card = OwnCard::new();
        let pem = String::from_utf8(card.certificate().to_pem().unwrap()).unwrap();
        let first_line = pem
            .lines()
            .nth(1)
            .unwrap()
            .replace('+', "%2B")
            .replace('/', "%2F");
        visit(&card).says("200 OK").says(&first_line);

        for fault in [Fault::Revoked, Fault::Expired, Fault::ForeignCa] {
            visit(&OwnCard::with(|card| card.fault(fault))).says("400 The SSL certificate error");
        }

        let handshake = |version: &str| {
            Command::new("openssl")
                .args(["s_client", "-connect", "127.0.0.1:8443", version])
                .run()
        };
        handshake("-tls1_3").fails().says("alert protocol version");
        handshake("-tls1_2")
            .says("\nRequested Signature Algorithms: RSA+SHA256:RSA+SHA384:RSA+SHA512\n");
    });
}
