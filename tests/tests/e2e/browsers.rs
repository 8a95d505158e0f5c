//! Real browsers, with the digits typed into their own dialog, through pcscd.

use cie_e2e::*;

use crate::support::Reference;

fn log_in(kind: BrowserKind, make: &str) {
    let Reference { home, card, .. } = &Reference::registered(RefCard::new(make));
    let (site, display) = (TlsSite::start(&card.authority()), Display::start());
    let profile = Profile::new(kind, home, &site.authority()).with_module(&module());
    let browser = profile.open(&display, &site.url());
    browser.type_pin(LAST_FOUR);
    browser.wait_for_page(&format!("Welcome {FISCAL_CODE}"));
    assert_eq!(site.visitors()[0], FISCAL_CODE);
    assert_eq!(card.trace().pins(), [true]);
}

#[test]
fn firefox_logs_in_with_four_digits() {
    isolated_with_shared(|| log_in(BrowserKind::Firefox, "gemalto"));
}

#[test]
fn chromium_logs_in_with_four_digits() {
    isolated_with_shared(|| log_in(BrowserKind::Chromium, "bit4id"));
}

#[test]
fn a_card_registered_while_firefox_is_open_logs_in_without_a_restart() {
    isolated(|| {
        let (home, pcscd, card, display) = (
            Home::new(),
            Pcscd::start(),
            OwnCard::new(),
            Display::start(),
        );
        let _on_reader = card.lay_on(&pcscd, 0);
        let site = TlsSite::start(&card.authority());
        let profile =
            Profile::new(BrowserKind::Firefox, &home, &site.authority()).with_module(&module());
        let browser = profile.open(&display, &site.url());
        browser.wait_for_page("Problem loading page");
        assert!(card.exchanges() > 0, "Firefox has not looked at the card");

        home.register(&card.trust(), PIN).succeeds();
        card.clear_events();
        // Firefox remembers having sent no certificate to a host name, so use the site's other name.
        browser.go_to(&site.url().replace("localhost", "127.0.0.1"));
        browser.type_pin(LAST_FOUR);
        browser.wait_for_page(&format!("Welcome {FISCAL_CODE}"));
        assert_eq!(card.pins(), [true]);
    });
}
