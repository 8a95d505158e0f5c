//! Replays a recorded session of the official software through our secure messaging.

use std::collections::VecDeque;

use super::messaging::{Keys, Messaging};
use crate::apdu::{Command, Exchange};
use crate::{Status, Transport, TransportError, shared_material, tlv};

/// Answers only if each command is, byte for byte, the recorded one.
struct Recording(VecDeque<(Vec<u8>, Vec<u8>)>);

impl Transport for Recording {
    fn transmit(&mut self, command: &[u8]) -> Result<Vec<u8>, TransportError> {
        let (recorded, reply) = self.0.pop_front().expect("an exchange too many");
        assert_eq!(hex::encode(command), hex::encode(recorded));
        Ok(reply)
    }
}

fn sessions(trace: &str) -> Vec<(Vec<u8>, Recording)> {
    let mut sessions: Vec<(Vec<u8>, Recording)> = Vec::new();
    let mut protected = false;
    for line in trace.lines() {
        let event: serde_json::Value = serde_json::from_str(line).unwrap();
        let bytes = |key: &str| event[key].as_str().map(|text| hex::decode(text).unwrap());
        if let Some(secret) = bytes("dh_secret") {
            sessions.push((secret, Recording(VecDeque::new())));
        } else if let (Some(command), Some(reply)) = (bytes("command"), bytes("reply")) {
            protected = command[0] & 0x0C != 0 || (protected && command[1] == 0xC0);
            if protected {
                sessions.last_mut().unwrap().1.0.push_back((command, reply));
            }
        }
    }
    sessions
}

/// The next command in clear, with the pieces of a chain joined.
fn next_command(keys: &Keys, recording: &Recording) -> ([u8; 4], Vec<u8>, Option<u8>) {
    let mut data = Vec::new();
    for (apdu, _) in &recording.0 {
        let objects = &apdu[5..apdu.len() - 1];
        if let Some(value) = tlv::find(objects, &[0x87]) {
            data.extend(keys.decrypt(&value[1..]).unwrap().iter());
        }
        if apdu[0] & 0x10 == 0 {
            let le = tlv::find(objects, &[0x97]).map(|value| value[0]);
            return ([0, apdu[1], apdu[2], apdu[3]], data, le);
        }
    }
    panic!("the recording ends inside a chain");
}

#[test]
fn secure_messaging_reproduces_the_official_software() {
    let Some(folder) = shared_material::data() else {
        return;
    };
    let trace = std::fs::read_to_string(folder.join("official-client/trace.jsonl")).unwrap();
    let (mut pins, mut commands) = (Vec::new(), 0);
    for (secret, mut recording) in sessions(&trace) {
        let (keys, mut messaging) = (Keys::derive(&secret), Messaging::new(&secret));
        let mut challenge = None;
        while !recording.0.is_empty() {
            let (header, data, le) = next_command(&keys, &recording);
            let command = Command {
                header,
                data: &data,
                le,
            };
            let reply = messaging.over(&mut recording).exchange(command).unwrap();
            assert!(matches!(reply.status, Status::Success | Status::EndOfFile));
            commands += 1;
            match (header[1], challenge) {
                (0x84, _) => challenge = Some(<[u8; 8]>::try_from(&reply.data[..]).unwrap()),
                (0x88, Some(from_card)) => {
                    messaging.restart_counter(&from_card, data[..].try_into().unwrap());
                    challenge = None;
                }
                (0x20, _) => pins.push(String::from_utf8(data).unwrap()),
                _ => {}
            }
        }
    }
    assert_eq!(pins, ["27183645"; 3]);
    assert_eq!(commands, 42);
}
