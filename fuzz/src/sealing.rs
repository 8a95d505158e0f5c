//! The card's side of a channel's first reply, written apart from cie-apdu's.

use cbc::cipher::block_padding::NoPadding;
use cbc::cipher::{BlockModeEncrypt, KeyIvInit};
use des::{Des, TdesEde2};
use sha2::{Digest, Sha256};

/// What the key agreement gave.
pub const SECRET: &[u8] = b"fuzz";
/// The counter starts at 1, and the command took 2.
const COUNTER: u64 = 3;

/// ISO 7816 padding to whole blocks.
pub fn pad(data: &[u8]) -> Vec<u8> {
    let mut padded = [data, &[0x80]].concat();
    padded.resize(padded.len().next_multiple_of(8), 0);
    padded
}

/// Encrypts whole blocks.
pub fn encrypt(blocks: &[u8]) -> Vec<u8> {
    cbc::<TdesEde2>(&key(1), &[0; 8], blocks)
}

/// `objects`, followed by the object that holds their retail MAC.
pub fn with_mac(objects: &[u8]) -> Vec<u8> {
    let message = pad(&[&COUNTER.to_be_bytes(), objects].concat());
    let (head, last) = message.split_at(message.len() - 8);
    let chained = cbc::<Des>(&key(2)[..8], &[0; 8], head);
    let mac = cbc::<TdesEde2>(&key(2), &chained[chained.len() - 8..], last);
    [objects, &[0x8E, 0x08], &mac].concat()
}

fn key(purpose: u8) -> Vec<u8> {
    Sha256::digest([SECRET, &[0, 0, 0, purpose]].concat())[..16].to_vec()
}

fn cbc<Cipher>(key: &[u8], iv: &[u8], blocks: &[u8]) -> Vec<u8>
where
    Cipher: cbc::cipher::BlockCipherEncrypt + cbc::cipher::KeyInit,
{
    let mut buffer = blocks.to_vec();
    cbc::Encryptor::<Cipher>::new_from_slices(key, iv)
        .unwrap()
        .encrypt_padded::<NoPadding>(&mut buffer, blocks.len())
        .unwrap();
    buffer
}
