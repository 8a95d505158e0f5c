//! A card that answers like a CIE, and has proved nothing yet.

use zeroize::Zeroizing;

use crate::apdu::{Clear, Command, Exchange};
use crate::channel::{Group, TerminalRoot};
use crate::file::File;
use crate::{Error, Evidence, GenuineCard, Nis, SecurityObject, Status, Transport, Trust};

const ROOT: &[u8] = b"\xA0\x00\x00\x00\x30\x80\x00\x00\x00\x09\x81\x60\x01";
const APPLICATION: &[u8] = b"\xA0\x00\x00\x00\x00\x39";
const USE_SERVICES_KEY: &[u8] = &[0x80, 0x01, 0x02, 0x84, 0x01, 0x83];

/// A card with the CIE application selected. Anyone can make a card that gets this far.
#[derive(Debug, Clone)]
pub struct Card {
    nis: Nis,
    short_ids: bool,
}

impl Card {
    /// Selects the CIE application and reads the services number. This ends any open channel.
    ///
    /// # Errors
    ///
    /// [`Error::NotCie`] for another kind of card, [`Error::Transport`] if it left.
    pub fn select(transport: &mut dyn Transport) -> Result<Self, Error> {
        let link = &mut Clear(transport);
        // Some makes start in the root and refuse to select it.
        link.exchange(Command::new(0xA4, 0x040C, ROOT))?;
        if link
            .exchange(Command::new(0xA4, 0x040C, APPLICATION))?
            .status
            != Status::Success
        {
            return Err(Error::NotCie);
        }
        let parse = |bytes: Vec<u8>| {
            let text = String::from_utf8(bytes).ok();
            text.and_then(|text| Nis::try_from(text).ok())
                .ok_or(Error::NotCie)
        };
        let (nis, short_ids) = match File::ServicesNumber.read_by_short_id(link).and_then(parse) {
            Ok(nis) => (nis, true),
            Err(error @ Error::Transport(_)) => return Err(error),
            Err(_) => match File::ServicesNumber.select_and_read(link) {
                Err(Error::Refused(_) | Error::Malformed(_)) => return Err(Error::NotCie),
                content => (parse(content?)?, false),
            },
        };
        Ok(Self { nis, short_ids })
    }

    /// The services number that the card claims.
    pub fn nis(&self) -> &Nis {
        &self.nis
    }

    /// Checks the security object under `trust`, and the services number and keys against it.
    /// A copy of a card's files passes this too, and fails [`GenuineCard::open_channel`].
    ///
    /// # Errors
    ///
    /// [`Error::NotGenuine`], [`Error::UnknownIssuer`] or [`Error::UnsupportedAlgorithm`].
    pub fn verify(
        self,
        transport: &mut dyn Transport,
        trust: &Trust,
    ) -> Result<GenuineCard, Error> {
        let link = &mut Clear(transport);
        let object = self.read(link, File::SecurityObject)?;
        let sound = SecurityObject::verify_but_for_issuer(&object, trust)?;
        sound.check_nis(&self.nis)?;
        let chip_key = sound.check_key(File::ChipKey, &self.read(link, File::ChipKey)?)?;
        let services_key = self.read(link, File::ServicesKey)?;
        let services_key = sound.check_key(File::ServicesKey, &services_key)?;
        sound.check_issuer(trust)?;
        Ok(GenuineCard {
            nis: self.nis,
            chip_key,
            services_key,
            certificate_hash: sound.hash_of(File::Certificate)?,
            group: Group::read(link)?,
            terminal_root: TerminalRoot::read(link)?,
        })
    }

    /// Has the card answer `challenge`, without a PIN. See [`Evidence`] for what that proves.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for a short challenge. Nothing is checked here: [`Evidence::verify`] does.
    pub fn identify(
        &self,
        transport: &mut dyn Transport,
        challenge: &[u8],
    ) -> Result<Evidence, Error> {
        let input = Evidence::signed_input(challenge)?;
        let link = &mut Clear(transport);
        Ok(Evidence {
            nis: self.nis.clone(),
            security_object: self.read(link, File::SecurityObject)?,
            services_key: self.read(link, File::ServicesKey)?,
            signature: sign_with_services_key(link, &input)?.to_vec(),
        })
    }

    fn read(&self, link: &mut Clear<'_>, file: File) -> Result<Vec<u8>, Error> {
        if self.short_ids {
            match file.read_by_short_id(link) {
                Err(Error::Refused(_) | Error::Malformed(_)) => {}
                result => return result,
            }
        }
        file.select_and_read(link)
    }
}

pub(crate) fn sign_with_services_key(
    link: &mut Clear<'_>,
    input: &[u8],
) -> Result<Zeroizing<Vec<u8>>, Error> {
    crate::channel::check_signed_length(input)?;
    link.run(Command::set_environment(0x41A4, USE_SERVICES_KEY))?;
    link.run(Command::internal_authenticate(input))
}
