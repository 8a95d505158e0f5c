//! Faults that a reader reports in the card's name.

use cie_core::Error;
use cie_sandbox::{Quirk, VirtualCard};

use crate::desk::*;

fn fail_bare(desk: &Desk, instruction: u8, status: [u8; 2], mut times: usize) {
    desk.card.alter_replies(move |command, reply| {
        if command[..2] == [0x0C, instruction] && times > 0 {
            (*reply, times) = (status.to_vec(), times - 1);
        }
    });
}

#[test]
fn a_counter_that_cannot_be_read_just_now_does_not_expose_the_last_try() {
    for times in [1, 2] {
        let desk = Desk::registered(VirtualCard::builder());
        desk.card.set_pin_tries(1);
        fail_bare(&desk, 0xCB, [0x6F, 0x00], times);
        assert_eq!(desk.log_in("0000"), Err(Error::AllDigitsNeeded));
        assert!(desk.pins().is_empty());
    }
}

#[test]
fn a_bare_failure_is_not_taken_to_mean_that_the_card_did_nothing() {
    let desk = Desk::registered(VirtualCard::builder());
    fail_bare(&desk, 0x20, [0x6F, 0x00], 1);
    assert_eq!(desk.log_in("0000"), Err(Error::PinOutcomeUnknown));
    for status in [[0x6F, 0x00], [0x63, 0x00]] {
        fail_bare(&desk, 0x24, status, 1);
        assert_eq!(desk.change(PIN, NEW_PIN), Err(Error::EitherPinMayHold));
        fail_bare(&desk, 0x2C, status, 1);
        assert_eq!(desk.unblock(PUK, PIN), Err(Error::EitherPinMayHold));
        assert_eq!(desk.log_in(FOUR), Err(Error::AllDigitsNeeded));
    }
}

#[test]
fn lost_answers_alone_never_make_a_card_look_blocked() {
    let desk = Desk::registered(with_quirks(&[Quirk::NoCounters]));
    fail_bare(&desk, 0x20, [0x6F, 0x00], 4);
    for _ in 0..4 {
        assert_eq!(desk.log_in(PIN), Err(Error::PinOutcomeUnknown));
    }
    assert_eq!(desk.log_in(FOUR), Err(Error::AllDigitsNeeded));
}
