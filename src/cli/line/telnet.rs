//! Takes telnet's negotiation out of a stream, and answers it. A stream without any passes as it is.

const END_OF_OPTION: u8 = 240;
const OPTION: u8 = 250;
const WILL: u8 = 251;
const WONT: u8 = 252;
const DO: u8 = 253;
const DONT: u8 = 254;
const COMMAND: u8 = 255;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Verb(u8),
    Option,
    CommandInOption,
}

#[derive(Default)]
pub struct Telnet {
    state: State,
    /// Until the other end negotiates, a byte of all ones is a rubout with its parity bit.
    has_negotiated: bool,
    /// Each request is answered once, or the two ends could agree for ever.
    answered: Vec<(u8, u8)>,
}

impl Telnet {
    /// The data among `bytes`, and the answers to send back.
    pub fn take(&mut self, bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let (mut data, mut answers) = (Vec::new(), Vec::new());
        for &byte in bytes {
            self.state = match (self.state, byte) {
                (State::Data, COMMAND) => State::Command,
                (State::Command, WILL..=DONT) => State::Verb(byte),
                (State::Command, OPTION) if self.has_negotiated => State::Option,
                (State::Command, END_OF_OPTION..OPTION) if self.has_negotiated => State::Data,
                (State::Command, COMMAND) if !self.has_negotiated => State::Command,
                (State::Data | State::Command, _) => {
                    data.push(byte);
                    State::Data
                }
                (State::Verb(verb), option) => {
                    answers.extend(self.answer(verb, option).into_iter().flatten());
                    State::Data
                }
                (State::Option, COMMAND) => State::CommandInOption,
                (State::CommandInOption, END_OF_OPTION) => State::Data,
                (State::Option | State::CommandInOption, _) => State::Option,
            };
        }
        (data, answers)
    }

    fn answer(&mut self, verb: u8, option: u8) -> Option<[u8; 3]> {
        self.has_negotiated = true;
        let answer = match (verb, option) {
            _ if self.answered.contains(&(verb, option)) => return None,
            (WILL, BINARY | ECHO | SUPPRESS_GO_AHEAD) => DO,
            (DO, BINARY | SUPPRESS_GO_AHEAD) => WILL,
            (WILL, _) => DONT,
            (DO, _) => WONT,
            _ => return None,
        };
        self.answered.push((verb, option));
        Some([COMMAND, answer, option])
    }

    /// Whether `byte` must be sent twice to arrive once.
    pub fn doubles(&self, byte: u8) -> bool {
        self.has_negotiated && byte == COMMAND
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn negotiation_is_answered_and_removed_wherever_it_is_cut() {
        let stream =
            b"a\xff\xfb\x22\xff\xfb\x01b\xff\xfd\x00\xff\xfa\x18\x01\xff\xf0\xff\xffc\xff\xfb\x01\xff\xf1";
        for cut in 0..stream.len() {
            let mut telnet = Telnet::default();
            let (first, second) = (telnet.take(&stream[..cut]), telnet.take(&stream[cut..]));
            assert_eq!([first.0, second.0].concat(), b"ab\xffc");
            assert_eq!([first.1, second.1].concat(), b"\xff\xfe\x22\xff\xfd\x01\xff\xfb\x00");
        }
    }

    #[test]
    fn a_raw_stream_loses_only_rubouts() {
        assert_eq!(
            Telnet::default().take(b"\x8d\xff\xff\xf0\xff\xfaA"),
            (b"\x8d\xf0\xfaA".to_vec(), Vec::new())
        );
    }
}
