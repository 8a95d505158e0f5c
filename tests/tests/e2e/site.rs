//! "Entra con CIE" on the sandbox's site, in real browsers and through pcscd.

use std::path::PathBuf;

use cie_e2e::*;
use cie_sandbox::{Fault, Rejection, Site, SiteOptions, Visit};

use crate::support::RecordingApp;

const PRESS_REFUSE: &str = "javascript:document.forms[0].refused.click()";

fn start_site(home: &Home) -> (Site, PathBuf) {
    let site = Site::start(SiteOptions::default()).unwrap();
    let name = format!("site-{}.pem", site.service_address().port());
    let authority = home.write(&name, site.certificate().pem());
    (site, authority)
}

fn press_the_button(browser: &Browser) {
    browser.press_on_page("^Log in", &["Return"]);
    browser.press_on_page("^Place your card", &["Return"]);
}

#[test]
fn firefox_goes_from_the_button_to_the_greeting_with_the_card_lifted_before_consent() {
    isolated(|| {
        let (home, pcscd, display) = (Home::new(), Pcscd::start(), Display::start());
        let card = OwnCard::with(|card| card.names("</title><b>PROVA", "D'ESEMPIO &amp;"));
        let _on_reader = card.lay_on(&pcscd, 0);
        home.register(&card.trust(), PIN).succeeds();
        card.clear_events();
        let (site, authority) = start_site(&home);
        let profile = Profile::new(BrowserKind::Firefox, &home, &authority).with_module(&module());
        let browser = profile.open(&display, &site.service_url());

        press_the_button(&browser);
        browser.type_pin(LAST_FOUR);
        browser.wait_for_page("^Give your consent");
        card.lift();
        pcscd.wait_for_card(0, false);
        browser.press_on_page("^Give your consent", &["Return"]);
        let greeting = format!("^Welcome </title><b>PROVA D'ESEMPIO &amp; .{FISCAL_CODE}");
        browser.press_on_page(&greeting, &["F5"]);
        browser.wait_for_page("^Code already used");

        let [Visit::Authenticated(_), Visit::Received(holder)] = &site.visits()[..] else {
            panic!("{:?}", site.visits());
        };
        assert_eq!(holder.codice_fiscale, FISCAL_CODE);
        assert_eq!(holder.date_of_birth.as_deref(), Some("1980-01-01"));
        assert_eq!(card.pins(), [true]);
    });
}

/// Opens the browser before there is a card service, then lays and registers each card in turn and
/// has `attempt` use it on a site whose button is showing.
fn one_card_after_another(
    kind: BrowserKind,
    home: &Home,
    cards: &[OwnCard],
    attempt: impl Fn(usize, &Browser, &Site),
) {
    let display = Display::start();
    // A browser remembers which certificate it gave to a site, so each card gets its own.
    let sites: Vec<_> = cards.iter().map(|_| start_site(home)).collect();
    let profile = Profile::new(kind, home, &sites[0].1).with_module(&module());
    sites[1..]
        .iter()
        .for_each(|(_, authority)| profile.trust(authority));
    let browser = profile.open(&display, &(sites[0].0.service_url() + "elsewhere"));
    browser.wait_for_page("^No such page");

    let pcscd = Pcscd::start();
    for (index, (card, (site, _))) in cards.iter().zip(&sites).enumerate() {
        let _on_reader = card.lay_on(&pcscd, 0);
        home.register(&card.trust(), PIN).succeeds();
        card.clear_events();
        // NSS looks at a slot at most once a second, and typing an address takes longer.
        browser.go_to(&site.service_url(), "^Log in");
        attempt(index, &browser, site);
    }
}

#[test]
fn in_firefox_a_foreign_card_and_then_a_revoked_one_are_turned_away() {
    isolated(|| {
        let endings = [
            (
                Fault::ForeignCa,
                "^Unknown authority",
                Rejection::ForeignIssuer,
            ),
            (Fault::Revoked, "^Certificate revoked", Rejection::Revoked),
        ];
        let cards = endings.map(|(fault, ..)| OwnCard::with(|card| card.fault(fault)));
        one_card_after_another(
            BrowserKind::Firefox,
            &Home::new(),
            &cards,
            |index, browser, site| {
                let (_, title, rejection) = endings[index];
                press_the_button(browser);
                browser.type_pin(LAST_FOUR);
                browser.wait_for_page(title);
                assert_eq!(site.visits(), [Visit::Rejected(rejection)]);
                assert_eq!(cards[index].pins(), [true]);
            },
        );
    });
}

/// Browsers never offer an expired certificate, so only our notice can tell the holder why.
#[test]
fn in_chromium_a_holder_refuses_consent_and_the_next_is_told_of_an_expired_card() {
    isolated(|| {
        let mut home = Home::new();
        let app = RecordingApp::install(&mut home);
        let cards = [
            OwnCard::new(),
            OwnCard::with(|card| card.fault(Fault::Expired)),
        ];
        one_card_after_another(
            BrowserKind::Chromium,
            &home,
            &cards,
            |index, browser, site| {
                press_the_button(browser);
                if index == 0 {
                    browser.type_pin(LAST_FOUR);
                    browser.wait_for_page("^Give your consent");
                    // Tab and Return would consent if the page dropped the first key.
                    browser.go_to(PRESS_REFUSE, "^Consent refused");
                    assert!(matches!(
                        site.visits()[..],
                        [Visit::Authenticated(_), Visit::Refused]
                    ));
                } else {
                    browser.wait_for_page("^No certificate");
                    wait_until("the notice", || app.calls().contains("--notice expired"));
                    assert_eq!(cards[index].pins(), [false; 0]);
                }
            },
        );
    });
}
