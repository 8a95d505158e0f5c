//! Sets each scene, and prints the figures as a Markdown table.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use cie_e2e::*;
use cie_sandbox::Fault;

use crate::host::{IDLE, LOGINS};

const RUNS: usize = 21;
const SLOW_RUNS: usize = 5;
const SLOW_EXCHANGE: Duration = Duration::from_millis(30);
const CARDS: usize = 40;

struct Bench<'a> {
    products: &'a Path,
    home: Home,
}

pub fn measure(products: &Path) {
    let (bench, card) = (Bench::new(products), OwnCard::new());
    bench.register(&card);
    println!("| Figure | Measured |\n|---|---|");
    let no_service = bench.medians("idle", 1)["wake-ups"];
    let pcscd = Pcscd::start();
    let on_reader = card.lay_on(&pcscd, 0);
    bench.first_login("1 card");

    drop(on_reader);
    let (slow_bench, slow_card) = (
        Bench::new(products),
        OwnCard::with(|card| card.fault(Fault::Slow(SLOW_EXCHANGE))),
    );
    slow_bench.register(&slow_card);
    let on_reader = slow_card.lay_on(&pcscd, 0);
    for (scenario, when) in [
        ("typing", "after 2 s of typing"),
        ("at-once", "typed at once"),
    ] {
        let wait = slow_bench.medians(scenario, SLOW_RUNS)["wait"];
        println!("| Wait after the PIN at {SLOW_EXCHANGE:?} an exchange, {when} | {wait:.0} ms |");
    }
    drop(on_reader);
    let _on_reader = card.lay_on(&pcscd, 0);

    let logged_in = bench.medians("idle", 1)["wake-ups"];
    println!("| Wake-ups in {IDLE:?} idle, logged in | {logged_in} |");
    println!("| Wake-ups in {IDLE:?} idle, with pcscd stopped | {no_service} |");

    let growth = bench.medians("repeat", 1);
    let heap = growth["heap"];
    let (memory, files, threads) = (growth["memory"], growth["files"], growth["threads"]);
    println!(
        "| Growth over {LOGINS} logins | {heap} bytes of heap in use, {memory} KiB resident, {files} open files, {threads} threads |"
    );
    println!(
        "| Processor time, mean of those logins | {:.1} ms |",
        growth["processor"] / LOGINS as f64
    );

    (1..CARDS).for_each(|_| bench.register(&OwnCard::new()));
    bench.first_login(&format!("{CARDS} cards"));
}

/// Counts the instructions of one first login with callgrind.
pub fn profile(products: &Path, output: &Path) {
    let (bench, card, pcscd) = (Bench::new(products), OwnCard::new(), Pcscd::start());
    bench.register(&card);
    let _on_reader = card.lay_on(&pcscd, 0);
    let host = bench.host("login");
    let mut valgrind = bench.home.command("valgrind");
    valgrind
        .arg("--tool=callgrind")
        .arg(format!("--callgrind-out-file={}", output.display()));
    valgrind
        .arg(host.get_program())
        .args(host.get_args())
        .run()
        .succeeds();
}

impl<'a> Bench<'a> {
    fn new(products: &'a Path) -> Self {
        Self {
            products,
            home: Home::new(),
        }
    }

    fn register(&self, card: &OwnCard) {
        let reader = VirtualReader::start().unwrap();
        reader.lay(card);
        let mut cie = self.home.command(self.products.join("cie"));
        cie.args(["register", "--reader", &reader.name(), "--trust"])
            .arg(card.trust());
        cie.env("CIE_VIRTUAL_READER", reader.address().to_string())
            .run_with(&format!("{PIN}\n"))
            .succeeds();
    }

    fn first_login(&self, registered: &str) {
        let figures = self.medians("login", RUNS);
        println!(
            "| Load and C_Initialize, {registered} | {:.1} ms |",
            figures["load"]
        );
        println!(
            "| Processor time from load to the first signature, {registered} | {:.1} ms |",
            figures["processor"]
        );
        println!(
            "| Added memory, {registered} | {:.1} MiB |",
            figures["memory"] / 1024.0
        );
    }

    fn medians(&self, scenario: &str, runs: usize) -> HashMap<String, f64> {
        let mut samples = HashMap::<String, Vec<f64>>::new();
        for _ in 0..runs {
            let outcome = self
                .host(scenario)
                .start()
                .finish_within(10 * PATIENCE)
                .succeeds();
            for (name, value) in outcome
                .stdout
                .lines()
                .filter_map(|line| line.split_once(' '))
            {
                samples
                    .entry(name.into())
                    .or_default()
                    .push(value.parse().unwrap());
            }
        }
        samples
            .values_mut()
            .for_each(|values| values.sort_by(f64::total_cmp));
        samples
            .into_iter()
            .map(|(name, values)| (name, values[runs / 2]))
            .collect()
    }

    fn host(&self, scenario: &str) -> Command {
        let mut host = self.home.command(std::env::current_exe().unwrap());
        host.args(["--host", scenario])
            .arg(self.products.join("libcie_pkcs11.so"));
        if scenario == "repeat" {
            // Otherwise freed blocks that glibc caches for each thread count as in use.
            host.env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        }
        host
    }
}
