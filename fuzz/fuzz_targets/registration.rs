//! The registration file. Each input is read as a whole file, then as a record under a correct
//! checksum; some of those that load go on to open a channel.
#![no_main]

use std::fs;
use std::sync::LazyLock;

use cie_apdu::{Card, GenuineCard, Nis, Pin};
use cie_core::{Cie, Error, Job, Readers, Registration, Store};
use cie_sandbox::{Secret, VirtualCard, VirtualReader};
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use serde_json::Value;
use sha2::{Digest, Sha256, Sha512};

const NIS: &str = "100000000001";
/// A channel costs as much as some hundred files.
const ONE_CHANNEL_IN: u8 = 64;

/// Kept beside the corpus, whose inputs hold its keys.
static CARD: LazyLock<VirtualCard> = LazyLock::new(|| {
    let file = cie_fuzz::folder("corpus", "registered-card").join("card.json");
    if !file.exists() {
        let card = VirtualCard::builder().nis(NIS).issue().unwrap();
        card.save(&file).unwrap();
    }
    VirtualCard::load(&file).unwrap()
});
static STORE: LazyLock<Store> = LazyLock::new(|| {
    let name = format!("store-{}", std::process::id());
    Store::at(cie_fuzz::folder("target", &name))
});

fuzz_target!(init: cie_fuzz::seed("registration", seeds), |input: &[u8]| {
    load(input);
    let Ok(record) = serde_json::from_slice::<Value>(input) else {
        return;
    };
    let text = with_certificate_listed(&String::from_utf8_lossy(input), &record);
    let checksum = Sha256::digest(&text);
    if load(&file_of(&text)).is_some() && checksum[0].is_multiple_of(ONE_CHANNEL_IN) {
        open_channel(serde_json::from_value(record["card"].clone()).unwrap());
    }
});

// Most changes to hexadecimal text only make it invalid, so mostly change the bytes behind it.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut parts: Vec<Vec<u8>> = data[..size]
        .split(|&byte| byte == b'"')
        .map(Vec::from)
        .collect();
    let mut values: Vec<_> = parts
        .iter_mut()
        .filter_map(|part| Some((hex::decode(&*part).ok()?, part)))
        .collect();
    if seed.is_multiple_of(4) || values.is_empty() {
        return fuzzer_mutate(data, size, max_size);
    }
    let (mut bytes, part) = values.swap_remove(seed as usize / 4 % values.len());
    let (length, room) = (bytes.len(), bytes.len() + 64);
    bytes.resize(room, 0);
    let length = fuzzer_mutate(&mut bytes, length, room);
    *part = hex::encode(&bytes[..length]).into_bytes();
    let joined = parts.join(&b'"');
    let size = joined.len().min(max_size);
    data[..size].copy_from_slice(&joined[..size]);
    size
});

fn load(file: &[u8]) -> Option<Registration> {
    fs::write(STORE.dir().join(format!("{NIS}.json")), file).unwrap();
    match STORE.registration(&NIS.parse::<Nis>().unwrap()) {
        Ok(registration) => {
            assert_eq!(registration.nis().as_str(), NIS);
            assert!(!registration.full_name().contains(char::is_control));
            let _ = (registration.expires_on(), registration.expiry());
            Some(registration)
        }
        Err(Error::RegistrationDamaged { .. } | Error::RegistrationTooNew) => None,
        Err(error) => panic!("{error:?}"),
    }
}

fn open_channel(stored: GenuineCard) {
    static TRUE: LazyLock<GenuineCard> = LazyLock::new(|| {
        let card = &mut CARD.clone();
        Card::select(card)
            .unwrap()
            .verify(card, &cie_fuzz::sandbox_trust())
            .unwrap()
    });
    let (true_key, card) = (TRUE.chip_key(), &mut CARD.clone());
    Card::select(card).unwrap();
    if stored.open_channel(card).is_ok() {
        assert_eq!(stored.chip_key().modulus(), true_key.modulus());
    }
    assert!(card.presented(Secret::Pin).is_empty());
    card.clear_events();
}

/// The checksum is over the record as compact JSON, which the seeds are.
fn file_of(record: &str) -> Vec<u8> {
    let checksum = hex::encode(Sha256::digest(record));
    format!(r#"{{"version":1,"registration":{record},"checksum":"{checksum}"}}"#).into_bytes()
}

/// Corrects the certificate's hash, which would otherwise shield the certificate's parser.
fn with_certificate_listed(text: &str, record: &Value) -> String {
    let certificate = record["certificate"]
        .as_str()
        .and_then(|text| hex::decode(text).ok());
    let listed = record["card"]["certificate_hash"]["value"].as_str();
    match (certificate, listed) {
        (Some(certificate), Some(listed)) if listed.len() == 128 => {
            text.replacen(listed, &hex::encode(Sha512::digest(certificate)), 1)
        }
        _ => text.to_owned(),
    }
}

/// The file that registering the card leaves, and the record in it.
fn seeds() -> Vec<Vec<u8>> {
    let reader = VirtualReader::start().unwrap();
    reader.lay(&CARD);
    let cie = Cie::new(
        STORE.clone(),
        Readers::only_virtual([reader.address()]).unwrap(),
    );
    let mut job = Job::default();
    job.trust = cie_fuzz::sandbox_trust();
    let pin = Pin::new(VirtualCard::PIN).unwrap();
    cie.find(&job).unwrap().register(&job, &pin).unwrap();
    drop(reader);
    CARD.lay();
    CARD.clear_events();

    let file = fs::read_to_string(STORE.dir().join(format!("{NIS}.json"))).unwrap();
    let compact = file.replace(char::is_whitespace, "");
    let record = compact.split_once(r#""registration":"#).unwrap().1;
    let record = record.split_once(r#","checksum""#).unwrap().0;
    assert!(
        load(&file_of(record)).is_some(),
        "the file's format has changed"
    );
    vec![record.into(), file.into_bytes()]
}
