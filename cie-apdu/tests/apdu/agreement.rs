//! Diffie-Hellman values that would give the channel's keys away.

use cie_apdu::{Error, GenuineCard};
use cie_sandbox::{Event, VirtualCard};
use serde_json::Value;

use crate::{open, trust, verify};

const ASK_FOR_VALUE: &[u8] = b"\x00\xCB\x3F\xFF\x06\x4D\x04\xA6\x02\x91\x00";
const GET_RESPONSE: &[u8] = b"\x00\xC0";
const REFUSED: Error = Error::Malformed("key agreement");

fn card_and_constants() -> (VirtualCard, Value) {
    let mut card = VirtualCard::new();
    let constants = serde_json::to_value(verify(&mut card, &trust()).unwrap()).unwrap();
    (card, constants)
}

fn part(constants: &Value, name: &str) -> Vec<u8> {
    hex::decode(constants["group"][name].as_str().unwrap()).unwrap()
}

/// The failure to open a channel, and whether anything was sent under the agreed keys.
fn failure(card: &mut VirtualCard, constants: &Value) -> (Error, bool) {
    let genuine: GenuineCard = serde_json::from_value(constants.clone()).unwrap();
    card.clear_events();
    let error = open(card, &genuine).unwrap_err();
    let protected =
        |event: &Event| matches!(event, Event::Exchange { command, .. } if command[0] & 0x0C != 0);
    (error, card.events().iter().any(protected))
}

fn answer_with(card: &VirtualCard, value: &[u8]) {
    let wrap =
        |tag: u8, value: &[u8]| [&[tag, 0x82], &(value.len() as u16).to_be_bytes(), value].concat();
    let whole = wrap(0xA6, &wrap(0x91, value));
    let mut asked = false;
    card.alter_replies(move |command, reply| {
        let (head, tail) = whole.split_at(whole.len() / 2);
        if std::mem::take(&mut asked) && command.starts_with(GET_RESPONSE) {
            *reply = [tail, b"\x90\x00"].concat();
        } else if command.starts_with(ASK_FOR_VALUE) {
            *reply = [head, &[0x61, tail.len() as u8]].concat();
            asked = true;
        }
    });
}

#[test]
fn a_value_out_of_range_or_of_the_wrong_order_is_refused_before_any_key_is_used() {
    let (mut card, constants) = card_and_constants();
    let p = part(&constants, "p");
    // p is odd, so this is p - 1, of order 2.
    let minus_one = [&p[..p.len() - 1], &[p[p.len() - 1] - 1]].concat();
    for (name, value) in [
        ("nothing", vec![]),
        ("0", vec![0; p.len()]),
        ("1", vec![1]),
        ("1, padded", [vec![0; p.len() - 1], vec![1]].concat()),
        ("2", vec![2]),
        ("p - 1", minus_one),
        ("p", p.clone()),
        ("above p", vec![0xFF; p.len()]),
        ("longer than p", [&[1], &part(&constants, "g")[..]].concat()),
    ] {
        answer_with(&card, &value);
        assert_eq!(failure(&mut card, &constants), (REFUSED, false), "{name}");
    }

    // A value of the right order passes this check, and fails only for not being the chip's.
    answer_with(&card, &part(&constants, "g"));
    assert_eq!(failure(&mut card, &constants), (Error::ChannelLost, true));
}

#[test]
fn a_weak_or_impossible_group_is_refused() {
    let (mut card, constants) = card_and_constants();
    let p = part(&constants, "p");
    for (name, value) in [
        ("p", vec![]),
        ("p", vec![0xFF; 127]),
        ("p", vec![0xFF; 513]),
        ("p", vec![0xFE; 256]),
        ("q", vec![]),
        ("q", vec![0xFF; 19]),
        ("q", vec![0xFF; p.len() + 1]),
        ("g", p.clone()),
    ] {
        let mut changed = constants.clone();
        changed["group"][name] = hex::encode(&value).into();
        assert_eq!(
            failure(&mut card, &changed),
            (REFUSED, false),
            "{name} of {} bytes",
            value.len()
        );
    }
}
