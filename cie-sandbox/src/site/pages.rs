//! Every page's words. Titles differ, so that a test can follow a browser by its window's name.

use askama::Template;

use super::{Holder, Rejection, tickets::Void};

const OK: &str = "200 OK";
const BAD_REQUEST: &str = "400 Bad Request";
const FORBIDDEN: &str = "403 Forbidden";
const NOT_FOUND: &str = "404 Not Found";

#[derive(Template)]
#[template(path = "page.html")]
pub struct Page {
    pub status: &'static str,
    speaker: Speaker,
    title: String,
    text: &'static str,
    holder: Option<Holder>,
    form: Option<Form>,
}

enum Speaker {
    Service,
    Provider,
}

struct Form {
    method: &'static str,
    action: String,
    carries: Option<(&'static str, String)>,
    button: &'static str,
    refusal: Option<&'static str>,
}

impl Form {
    fn new(method: &'static str, action: String, button: &'static str) -> Self {
        Self {
            method,
            action,
            carries: None,
            button,
            refusal: None,
        }
    }
}

impl Page {
    fn new(status: &'static str, speaker: Speaker, title: &str, text: &'static str) -> Self {
        Self {
            status,
            speaker,
            title: title.into(),
            text,
            holder: None,
            form: None,
        }
    }

    pub fn service() -> Self {
        let text = "This service wants to know who you are. Have your registered card and its reader at hand.";
        let form = Some(Form::new("post", "/login".into(), "Entra con CIE"));
        Self {
            form,
            ..Self::new(OK, Speaker::Service, "Log in", text)
        }
    }

    pub fn place_card(card_origin: &str, state: &str) -> Self {
        let text = "Lay the card on the reader and leave it there. The browser will ask you to pick its \
            certificate, and for the last 4 digits of the PIN.";
        let form = Form::new("get", format!("{card_origin}/provider/card"), "Continue");
        let form = Some(Form {
            carries: Some(("state", state.into())),
            ..form
        });
        Self {
            form,
            ..Self::new(OK, Speaker::Provider, "Place your card", text)
        }
    }

    pub fn consent(holder: Holder, ticket: &str) -> Self {
        let text =
            "You may take the card off the reader. The example service asks for these details:";
        let form = Some(Form {
            carries: Some(("ticket", ticket.into())),
            refusal: Some("Refuse"),
            ..Form::new("post", "/provider/consent".into(), "Send them")
        });
        Self {
            form,
            holder: Some(holder),
            ..Self::new(OK, Speaker::Provider, "Give your consent", text)
        }
    }

    pub fn welcome(holder: Holder) -> Self {
        Self::greeting(
            "Welcome",
            holder,
            "You are logged in. The service received these details, and no others:",
        )
    }

    pub fn direct_greeting(holder: Holder) -> Self {
        Self::greeting(
            "Hello",
            holder,
            "Your card signed the TLS handshake. Its certificate says:",
        )
    }

    fn greeting(word: &str, holder: Holder, text: &'static str) -> Self {
        let title = format!(
            "{word} {} {} ({})",
            holder.given_name, holder.surname, holder.codice_fiscale
        );
        Self {
            holder: Some(holder),
            ..Self::new(OK, Speaker::Service, &title, text)
        }
    }

    pub fn rejected(rejection: Rejection) -> Self {
        let (title, text) = match rejection {
            Rejection::NoCertificate => (
                "No certificate",
                "The browser sent no certificate. Check with cie status that the card is on the reader and \
                 registered. Then restart the browser, which remembers that it sent none.",
            ),
            Rejection::Expired => (
                "Certificate expired",
                "The certificate expired with the card. Use a card that is still valid.",
            ),
            Rejection::NotYetValid => (
                "Certificate not yet valid",
                "The certificate's first day has not come. Check this computer's clock, or use another card.",
            ),
            Rejection::Revoked => (
                "Certificate revoked",
                "Its authority withdrew this certificate, as it does for a card reported lost or stolen. Use another card.",
            ),
            Rejection::ForeignIssuer => (
                "Unknown authority",
                "No authority that this site trusts issued the certificate. Use a card from cie-sandbox, or \
                 start the site with --holder-ca.",
            ),
            Rejection::WrongUsage => (
                "Certificate not for logging in",
                "The certificate does not allow signatures for client authentication. Pick another.",
            ),
            Rejection::Unreadable => (
                "Certificate unreadable",
                "The certificate does not give a first name, a surname and a codice fiscale with a date of \
                 birth in it. Pick the certificate of a CIE.",
            ),
        };
        Self::new(FORBIDDEN, Speaker::Provider, title, text)
    }

    pub fn login_over() -> Self {
        let text = "This login was finished, waited too long, or never started. Start again from the service.";
        Self::new(BAD_REQUEST, Speaker::Provider, "Login over", text)
    }

    pub fn refused() -> Self {
        let text = "You are not logged in. The service received nothing about you.";
        Self::new(OK, Speaker::Service, "Consent refused", text)
    }

    pub fn void_code(void: Void) -> Self {
        let (title, text) = match void {
            Void::Used => ("Code already used", "A code works once. Log in again."),
            Void::TimedOut => ("Code timed out", "The code came too late. Log in again."),
            Void::Unknown => (
                "Unknown code",
                "The identity provider knows no such code. Log in again.",
            ),
        };
        Self::new(FORBIDDEN, Speaker::Service, title, text)
    }

    pub fn started_elsewhere() -> Self {
        let text = "The code belongs to a login in another browser or tab, or cookies are off. Log in again.";
        Self::new(FORBIDDEN, Speaker::Service, "Login started elsewhere", text)
    }

    pub fn not_found() -> Self {
        Self::new(
            NOT_FOUND,
            Speaker::Service,
            "No such page",
            "There is nothing at this address.",
        )
    }

    pub fn bad_request() -> Self {
        let text = "The request is not HTTP/1.1, or has over 32 KiB or 64 headers.";
        Self::new(BAD_REQUEST, Speaker::Service, "Bad request", text)
    }

    pub fn leading_back_to(self, origin: &str) -> Self {
        Self {
            form: Some(Form::new(
                "get",
                format!("{origin}/"),
                "Back to the service",
            )),
            ..self
        }
    }
}
