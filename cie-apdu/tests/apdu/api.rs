//! The promises of the public types.

use cie_apdu::*;
use cie_sandbox::VirtualCard;

use crate::{open, pin, trust, verify};

const _: () = {
    const fn crosses_threads<T: Send + Sync + std::fmt::Debug + 'static>() {}
    const fn is_an_error<T: std::error::Error + Send + Sync + 'static>() {}
    crosses_threads::<(Card, GenuineCard, Channel, Unlocked, Unblocking, Evidence)>();
    crosses_threads::<(Certificate, Holder, PublicKey, SecurityObject, Trust)>();
    crosses_threads::<(Make, Nis, Pin, Puk, Status)>();
    #[cfg(feature = "pcsc")]
    crosses_threads::<(pcsc::Service, pcsc::Reader, pcsc::Connection)>();
    is_an_error::<Error>();
    is_an_error::<Forgery>();
    is_an_error::<InputError>();
    is_an_error::<TransportError>();
};

#[test]
fn debug_shows_no_secret_and_nothing_of_the_person() {
    let card = &mut VirtualCard::builder().nis("123456789012").issue().unwrap();
    let genuine = verify(card, &trust()).unwrap();
    let evidence = Card::select(card)
        .unwrap()
        .identify(card, &[0; 16])
        .unwrap();
    let object = SecurityObject::verify(&card.security_object(), &trust()).unwrap();
    let channel = open(card, &genuine).unwrap();
    assert_eq!(format!("{channel:?}"), "Channel { is_open: true, .. }");
    let mut unlocked = channel.verify_pin(card, &pin()).unwrap();
    let certificate = unlocked.read_certificate(card).unwrap();

    let puk = Puk::new(VirtualCard::PUK).unwrap();
    assert_eq!(format!("{:?} {puk:?}", pin()), "Pin(hidden) Puk(hidden)");
    assert_eq!(
        format!("{unlocked:?}"),
        "Unlocked(Channel { is_open: true, .. })"
    );
    assert_eq!(format!("{certificate:?}"), "Certificate { .. }");
    assert_eq!(format!("{:?}", certificate.holder()), "Holder { .. }");
    assert_eq!(format!("{evidence:?}"), "Evidence { .. }");
    assert_eq!(
        format!("{genuine:?}"),
        r#"GenuineCard { nis: Nis("123456789012"), .. }"#
    );
    let issuer = object.issuer();
    assert_eq!(
        format!("{object:?}"),
        format!("SecurityObject {{ issuer: {issuer:?}, .. }}")
    );
}

#[test]
fn only_eight_ascii_digits_make_a_pin_or_puk() {
    for text in [
        "",
        "5836",
        "1472583",
        "147258369",
        "1472583a",
        "1472583\n",
        "١٤٧٢",
        "+1472583",
    ] {
        assert_eq!(
            Pin::new(text).unwrap_err(),
            InputError::NotEightDigits,
            "{text:?}"
        );
        assert_eq!(
            Puk::new(text).unwrap_err(),
            InputError::NotEightDigits,
            "{text:?}"
        );
    }
}

#[test]
fn a_boxed_transport_is_a_transport() {
    let card = VirtualCard::new();
    let mut boxed: Box<dyn Transport + Send> = Box::new(card.clone());
    assert_eq!(Card::select(&mut boxed).unwrap().nis().as_str(), card.nis());
}

#[test]
fn every_known_atr_names_its_make() {
    let make = |atr: &str| Make::from_atr(&hex::decode(atr).unwrap());
    for (atr, expected) in [
        ("3B8F800180318065B085040011120FFF8290008A", Make::Gemalto),
        ("3B8F800180318065B0850300EF120FFF82900073", Make::Gemalto),
        ("3B8B80018066475000B8007F8290002E", Make::St),
        ("3B8B80018066475000B80094829000C5", Make::St),
        ("3B80800101", Make::St),
        ("3B8E80018031806549544E5850", Make::Nxp),
    ] {
        assert_eq!(make(atr), Some(expected), "{atr}");
    }
    for (models, expected) in [
        (["41", "43", "4C"], Make::Actalis),
        (["42", "44", "49"], Make::Bit4id),
    ] {
        for model in models {
            assert_eq!(
                make(&format!("3B8F80018031806549544A34{model}120FFF829000")),
                Some(expected)
            );
        }
    }
    for unknown in [
        "",
        "3B",
        "3B8F8001",
        "3B8F8001000000",
        "3B8F80018031806549544A345A120FFF829000",
    ] {
        assert_eq!(make(unknown), None, "{unknown}");
    }
}
