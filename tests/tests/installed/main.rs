//! The product as it is installed: packages, a prefix, cargo, browser set-up and the self-test.
//!
//! The tests that install the .deb need root. They do so on overlays, so the machine stays as it is.
#![cfg(target_os = "linux")]

mod browser_setup;
mod citizen;
mod doctor;
mod from_source;
mod machine;
mod packages;
mod surfing;
