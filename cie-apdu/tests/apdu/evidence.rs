//! Identification without a PIN.

use cie_apdu::{Card, Error, Evidence, Forgery, InputError, Trust};
use cie_sandbox::{Make, Relay, Secret, VirtualCard};
use serde_json::Value;

use crate::trust;

const CHALLENGE: &[u8] = b"sixteen bytes...";
const COPIED: Error = Error::NotGenuine(Forgery::Copied);

fn evidence(card: &VirtualCard) -> Evidence {
    let card = &mut card.clone();
    Card::select(card)
        .unwrap()
        .identify(card, CHALLENGE)
        .unwrap()
}

fn json(card: &VirtualCard) -> Value {
    serde_json::to_value(evidence(card)).unwrap()
}

#[test]
fn every_make_is_identified_by_a_server_that_never_sees_the_card() {
    for make in Make::ALL {
        let card = VirtualCard::builder()
            .make(make)
            .pin_tries(0)
            .issue()
            .unwrap();
        let received: Evidence = serde_json::from_value(json(&card)).unwrap();
        assert_eq!(
            received.verify(CHALLENGE, &trust()).unwrap().as_str(),
            card.nis()
        );
        assert_eq!(card.presented(Secret::Pin), [false; 0]);
    }
}

#[test]
fn a_clone_is_called_one_whoever_its_issuer() {
    let evidence = evidence(&VirtualCard::new().counterfeit());
    for trust in [
        trust(),
        Trust::italy(),
        Trust::italy().allow_unknown_issuer(),
    ] {
        assert_eq!(evidence.verify(CHALLENGE, &trust), Err(COPIED));
    }
}

#[test]
fn a_sound_card_of_an_unknown_issuer_is_refused() {
    let verdict = evidence(&VirtualCard::new()).verify(CHALLENGE, &Trust::italy());
    assert!(matches!(verdict, Err(Error::UnknownIssuer(_))));
}

#[test]
fn an_answer_is_no_good_for_another_challenge() {
    let evidence = evidence(&VirtualCard::new());
    let [first, second] = [(); 2].map(|()| Evidence::new_challenge().unwrap());
    assert_ne!(first, second);
    for challenge in [&first[..], b"sixteen bytes...."] {
        assert_eq!(evidence.verify(challenge, &trust()), Err(COPIED));
    }
}

#[test]
fn no_part_of_another_cards_evidence_can_be_mixed_in() {
    let (own, other) = (json(&VirtualCard::new()), json(&VirtualCard::new()));
    for (fields, cause) in [
        (&["nis"][..], Forgery::AlteredData),
        (&["security_object"], Forgery::AlteredData),
        (&["nis", "security_object"], Forgery::UnlistedKey),
        (&["nis", "security_object", "services_key"], Forgery::Copied),
    ] {
        let mut mixed = own.clone();
        for &field in fields {
            mixed[field] = other[field].clone();
        }
        let mixed: Evidence = serde_json::from_value(mixed).unwrap();
        assert_eq!(
            mixed.verify(CHALLENGE, &trust()),
            Err(Error::NotGenuine(cause)),
            "{fields:?}"
        );
    }
}

#[test]
fn a_number_that_is_not_twelve_digits_does_not_deserialize() {
    let mut message = json(&VirtualCard::new());
    message["nis"] = "../../../etc".into();
    assert!(serde_json::from_value::<Evidence>(message).is_err());
}

#[test]
fn a_short_challenge_is_refused_by_both_sides() {
    let (card, short) = (&mut VirtualCard::new(), &CHALLENGE[1..]);
    let refused = Error::Input(InputError::ShortChallenge);
    assert_eq!(evidence(card).verify(short, &trust()), Err(refused.clone()));
    assert_eq!(
        Card::select(card).unwrap().identify(card, short),
        Err(refused)
    );
}

/// The documented limit: the chip answered, but need not be near.
#[test]
fn a_relayed_card_passes() {
    let genuine = VirtualCard::new();
    let nis = evidence(&Relay::new(&genuine).card()).verify(CHALLENGE, &trust());
    assert_eq!(nis.unwrap().as_str(), genuine.nis());
}
