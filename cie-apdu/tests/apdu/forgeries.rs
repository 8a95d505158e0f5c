//! Each way to be no genuine card has its own cause, and none gets the PIN.

use cie_apdu::{Error, Forgery as Cause, Trust};
use cie_sandbox::{Forgery, Relay, Secret, VirtualCard};

use crate::{log_in, trust};

/// A forgery must show as one whether its country signer is trusted, unknown, or let through.
fn policies() -> [Trust; 3] {
    [
        trust(),
        trust().allow_unknown_issuer(),
        Trust::italy().allow_unknown_issuer(),
    ]
}

fn forged(forgery: Forgery) -> VirtualCard {
    VirtualCard::builder().forgery(forgery).issue().unwrap()
}

#[test]
fn each_forgery_has_its_cause_and_gets_no_pin() {
    for (forgery, cause) in [
        (Forgery::BrokenSignature, Cause::BrokenSignature),
        (Forgery::UnlistedKey, Cause::UnlistedKey),
        (Forgery::OmittedKey, Cause::UnlistedKey),
        (Forgery::CopiedFiles, Cause::Copied),
    ] {
        let card = &mut forged(forgery);
        for trust in policies() {
            assert_eq!(
                log_in(card, &trust).unwrap_err(),
                Error::NotGenuine(cause),
                "{forgery:?}"
            );
        }
        assert_eq!(card.presented(Secret::Pin), [false; 0]);
    }
}

#[test]
fn forged_files_under_an_unknown_issuer_are_called_forged() {
    for forgery in [
        Forgery::BrokenSignature,
        Forgery::UnlistedKey,
        Forgery::OmittedKey,
    ] {
        let error = log_in(&mut forged(forgery), &Trust::italy()).unwrap_err();
        assert!(
            matches!(error, Error::NotGenuine(_)),
            "{forgery:?}: {error}"
        );
    }
}

#[test]
fn a_relay_is_found_out_before_the_pin() {
    let genuine = VirtualCard::new();
    let relay = Relay::new(&genuine);
    for trust in policies() {
        let error = log_in(&mut relay.card(), &trust).unwrap_err();
        assert_eq!(error, Error::NotGenuine(Cause::Intercepted));
    }
    assert!(!relay.saw_pin());
    assert_eq!(genuine.presented(Secret::Pin), [false; 0]);
}

#[test]
fn a_card_that_claims_another_number_gets_no_pin() {
    let card = &mut VirtualCard::builder().nis("111111111111").issue().unwrap();
    card.alter_replies(|_, reply| {
        if reply.starts_with(b"111111111111") {
            reply[0] = b'2';
        }
    });
    for trust in policies() {
        assert_eq!(
            log_in(card, &trust).unwrap_err(),
            Error::NotGenuine(Cause::AlteredData)
        );
    }
    assert_eq!(card.presented(Secret::Pin), [false; 0]);
}

#[test]
fn an_unknown_issuer_gets_the_pin_only_by_explicit_choice() {
    let card = &mut forged(Forgery::UnknownCountrySigner);
    let error = log_in(card, &trust()).unwrap_err();
    assert!(
        matches!(&error, Error::UnknownIssuer(name) if name.contains("TEST")),
        "{error}"
    );
    assert_eq!(card.presented(Secret::Pin), [false; 0]);
    assert!(log_in(card, &trust().allow_unknown_issuer()).is_ok());
}

/// Only the PIN opens that file, so a chip that has proved itself does get it first.
#[test]
fn an_altered_certificate_is_not_handed_out() {
    let card = &mut forged(Forgery::AlteredCertificate);
    for trust in policies() {
        let certificate = log_in(card, &trust).unwrap().read_certificate(card);
        assert_eq!(certificate, Err(Error::NotGenuine(Cause::AlteredData)));
    }
}
