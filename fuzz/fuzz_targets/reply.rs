//! Replies under secure messaging. Each input is tried in three places: on the wire, behind a valid
//! MAC, and behind the cipher too.
#![no_main]

use std::collections::VecDeque;

use cie_apdu::fuzzing::{Outcome, protected_read};
use cie_apdu::{Card, Pin, Status, Transport, TransportError};
use cie_fuzz::sealing::{SECRET, encrypt, pad, with_mac};
use cie_sandbox::{Event, Make, VirtualCard};
use libfuzzer_sys::fuzz_target;

/// Parts the pieces of a reply on the wire.
const BETWEEN_PIECES: u8 = 0xFE;
/// Fits, with its objects, in the nine pieces that a reply may have.
const MAX_PLAIN: usize = 2048;

fuzz_target!(init: cie_fuzz::seed("reply", seeds), |input: &[u8]| {
    on_the_wire(input);
    behind_the_mac(input);
    behind_the_cipher(input);
});

/// Without the keys, the most that anyone achieves is a failure that ends the channel.
fn on_the_wire(input: &[u8]) {
    let pieces = input.split(|&byte| byte == BETWEEN_PIECES);
    let outcome = protected_read(SECRET, &mut Replay(pieces.map(Vec::from).collect()));
    assert!(!outcome.channel_is_open);
    if let Ok((data, status)) = outcome.reply {
        assert!(data.is_empty() && (0x6300..0x7000).contains(&u16::from(status)));
    }
}

/// What is believed is what was sent.
fn behind_the_mac(objects: &[u8]) {
    let outcome = deliver(objects);
    assert_eq!(outcome.channel_is_open, outcome.reply.is_ok());
    if let Ok((data, status)) = outcome.reply {
        assert!(objects.ends_with(&u16::from(status).to_be_bytes()));
        let cryptogram = encrypt(&pad(&data));
        let was_sent = objects
            .windows(cryptogram.len())
            .any(|part| part == cryptogram);
        assert!(data.is_empty() || was_sent);
    }
}

/// Exactly the well-padded plaintexts are believed.
fn behind_the_cipher(input: &[u8]) {
    let blocks = &input[..input.len().min(MAX_PLAIN) / 8 * 8];
    let length = (blocks.len() as u16 + 1).to_be_bytes();
    let status = [0x99, 0x02, 0x90, 0x00];
    let objects = [
        &[0x87, 0x82][..],
        &length,
        &[0x01],
        &encrypt(blocks),
        &status,
    ]
    .concat();
    let end = blocks.iter().rposition(|&byte| byte != 0);
    let expected = end
        .map(|end| blocks[..end].to_vec())
        .filter(|data| pad(data) == blocks);
    let expected = expected.map(|data| (data, Status::Success));
    assert_eq!(deliver(&objects).reply.ok(), expected);
}

fn deliver(objects: &[u8]) -> Outcome {
    let reply = with_mac(objects);
    let count = reply.len().div_ceil(256);
    let pieces = reply.chunks(256).enumerate().map(|(index, piece)| {
        let first_status_byte = if index + 1 < count { 0x61 } else { 0x90 };
        [piece, &[first_status_byte, 0x00]].concat()
    });
    protected_read(SECRET, &mut Replay(pieces.collect()))
}

struct Replay(VecDeque<Vec<u8>>);

impl Transport for Replay {
    fn transmit(&mut self, _: &[u8]) -> Result<Vec<u8>, TransportError> {
        self.0.pop_front().ok_or(TransportError::NoCard)
    }
}

/// The replies of a sandbox card to a wrong PIN and all before it, with and without their MACs.
fn seeds() -> Vec<Vec<u8>> {
    let sealed = [
        &[0x87, 0x09, 0x01][..],
        &encrypt(&pad(b"data")),
        &[0x99, 0x02, 0x90, 0x00],
    ];
    let mut seeds = vec![sealed.concat()];
    for make in [Make::Nxp, Make::St, Make::Actalis] {
        let card = &mut VirtualCard::builder().make(make).issue().unwrap();
        let genuine = Card::select(card)
            .unwrap()
            .verify(card, &cie_fuzz::sandbox_trust());
        card.clear_events();
        let channel = genuine.unwrap().open_channel(card).unwrap();
        channel
            .verify_pin(card, &Pin::new("00000000").unwrap())
            .unwrap_err();
        for event in card.events() {
            if let Event::Exchange {
                reply: Some(reply), ..
            } = event
            {
                seeds.push(reply[..reply.len().saturating_sub(12)].to_vec());
                seeds.push(reply);
            }
        }
    }
    seeds
}
