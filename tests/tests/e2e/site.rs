//! "Entra con CIE" on the sandbox's site, in real browsers and through pcscd.

use std::path::PathBuf;

use cie_e2e::*;
use cie_sandbox::{Fault, Rejection, Site, SiteOptions, Visit};

fn start_site(home: &Home) -> (Site, PathBuf) {
    let site = Site::start(SiteOptions::default()).unwrap();
    let name = format!("site-{}.pem", site.service_address().port());
    let authority = home.write(&name, site.certificate().pem());
    (site, authority)
}

fn press_the_button_and_type_the_digits(browser: &Browser) {
    browser.press_on_page("^Log in", &["Return"]);
    browser.press_on_page("^Place your card", &["Return"]);
    browser.type_pin(LAST_FOUR);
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

        press_the_button_and_type_the_digits(&browser);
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

#[test]
fn one_card_after_another_meets_each_failing_ending_in_a_running_chromium() {
    isolated(|| {
        let (home, pcscd, display) = (Home::new(), Pcscd::start(), Display::start());
        let endings = [
            (
                Some(Fault::Expired),
                "^Certificate expired",
                Visit::Rejected(Rejection::Expired),
            ),
            (
                Some(Fault::Revoked),
                "^Certificate revoked",
                Visit::Rejected(Rejection::Revoked),
            ),
            (
                Some(Fault::ForeignCa),
                "^Unknown authority",
                Visit::Rejected(Rejection::ForeignIssuer),
            ),
            (None, "^Consent refused", Visit::Refused),
        ];
        // A browser remembers which certificate it gave to a site, so each card gets its own.
        let sites = [(); 4].map(|()| start_site(&home));
        let profile =
            Profile::new(BrowserKind::Chromium, &home, &sites[0].1).with_module(&module());
        sites[1..]
            .iter()
            .for_each(|(_, authority)| profile.trust(authority));
        let browser = profile.open(&display, "about:blank");
        browser.wait_for_page("^about:blank");

        for ((fault, title, visit), (site, _)) in endings.into_iter().zip(&sites) {
            let card = OwnCard::with(|card| {
                fault
                    .into_iter()
                    .fold(card, |card, fault| card.fault(fault))
            });
            let _on_reader = card.lay_on(&pcscd, 0);
            home.register(&card.trust(), PIN).succeeds();
            browser.go_to(&site.service_url());
            press_the_button_and_type_the_digits(&browser);
            if visit == Visit::Refused {
                browser.press_on_page("^Give your consent", &["Tab", "Return"]);
            }
            browser.wait_for_page(title);
            assert_eq!(site.visits().last(), Some(&visit));
            assert_eq!(card.pins(), [true, true]);
        }
    });
}
