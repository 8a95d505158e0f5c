use std::ops::Deref;
use std::path::PathBuf;

use cie_sandbox::{Authority, CardBuilder, KeyRef, Secret, VirtualCard, Vpcd};
use openssl::x509::X509;
use tempfile::NamedTempFile;

use crate::{FISCAL_CODE, PIN, PUK, Pcscd};

/// A card of cie-sandbox, with the same [`PIN`], [`PUK`] and [`FISCAL_CODE`] as a reference card.
/// It needs nothing from outside the project.
pub struct OwnCard {
    card: VirtualCard,
    country_signer: NamedTempFile,
}

impl OwnCard {
    pub fn new() -> Self {
        Self::with(|card| card)
    }

    pub fn with(choices: impl FnOnce(CardBuilder) -> CardBuilder) -> Self {
        let usual = VirtualCard::builder()
            .pin(PIN)
            .puk(PUK)
            .codice_fiscale(FISCAL_CODE);
        let card = choices(usual).issue().unwrap();
        let country_signer = NamedTempFile::new().unwrap();
        std::fs::write(&country_signer, card.country_signer().pem()).unwrap();
        Self {
            card,
            country_signer,
        }
    }

    /// Lays the card on one of pcscd's readers, until the result is dropped.
    #[track_caller]
    pub fn lay_on(&self, pcscd: &Pcscd, slot: usize) -> Vpcd {
        pcscd.wait_for_card(slot, false);
        let on_reader = Vpcd::attach_to_port(&self.card, Pcscd::PORTS[slot]).unwrap();
        pcscd.wait_for_card(slot, true);
        on_reader
    }

    /// The country signer, for `--trust`.
    pub fn trust(&self) -> PathBuf {
        self.country_signer.path().to_owned()
    }

    pub fn certificate(&self) -> X509 {
        X509::from_der(self.card.certificate().der()).unwrap()
    }

    /// The authority that issues sound cards' certificates.
    pub fn authority(&self) -> X509 {
        X509::from_der(Authority::HolderCa.certificate().der()).unwrap()
    }

    /// For each PIN presented, whether it was right.
    pub fn pins(&self) -> Vec<bool> {
        self.card.presented(Secret::Pin)
    }

    /// For each PUK presented, whether it was right.
    pub fn puks(&self) -> Vec<bool> {
        self.card.presented(Secret::Puk)
    }

    /// Signatures by the holder's key.
    pub fn signatures(&self) -> usize {
        self.card.signatures(KeyRef::Holder)
    }
}

impl Default for OwnCard {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for OwnCard {
    type Target = VirtualCard;

    fn deref(&self) -> &VirtualCard {
        &self.card
    }
}
