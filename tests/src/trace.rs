use std::path::Path;

use serde_json::Value;

/// What the reference card has seen, in order.
#[derive(Debug)]
pub struct Trace(Vec<Value>);

impl Trace {
    pub(crate) fn read(file: &Path) -> Self {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        let whole_lines = text
            .split_inclusive('\n')
            .filter(|line| line.ends_with('\n'));
        Self(
            whole_lines
                .map(|line| serde_json::from_str(line).unwrap())
                .collect(),
        )
    }

    /// What came after `earlier`, a trace of the same card.
    pub fn since(mut self, earlier: &Self) -> Self {
        Self(self.0.split_off(earlier.0.len()))
    }

    /// Commands answered, GET RESPONSE included.
    pub fn exchanges(&self) -> usize {
        self.values("command").count()
    }

    /// Each command's header and each reply's status, for a failure's message.
    pub fn outline(&self) -> String {
        let pairs = self.values("command").zip(self.values("reply"));
        let lines = pairs.map(|(command, reply)| {
            let (command, reply) = (command.as_str().unwrap(), reply.as_str().unwrap());
            format!("{} {}\n", &command[..8], &reply[reply.len() - 4..])
        });
        lines.collect()
    }

    /// For each PIN presented, whether it was right.
    pub fn pins(&self) -> Vec<bool> {
        self.presented("pin")
    }

    /// For each PUK presented, whether it was right.
    pub fn puks(&self) -> Vec<bool> {
        self.presented("puk")
    }

    /// Signatures by the holder's key.
    pub fn signatures(&self) -> usize {
        self.values("signed_with")
            .filter(|key| *key == "81")
            .count()
    }

    /// Signatures by the chip's own key, which unseal a registration.
    pub fn unsealings(&self) -> usize {
        self.values("signed_with")
            .filter(|key| *key == "83")
            .count()
    }

    /// Key agreements.
    pub fn channels(&self) -> usize {
        self.values("dh_secret").count()
    }

    fn presented(&self, code: &str) -> Vec<bool> {
        let events = self.0.iter().filter(|event| event["presented"] == code);
        events.map(|event| event["right"] == true).collect()
    }

    fn values(&self, field: &str) -> impl Iterator<Item = &Value> {
        self.0.iter().filter_map(move |event| event.get(field))
    }
}
