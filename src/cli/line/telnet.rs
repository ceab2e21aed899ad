//! Telnet (RFC 854): takes its commands out of a stream, and answers them. A stream without any passes as it is.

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

const NUL: u8 = 0;

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    AfterReturn,
    Command,
    Verb(u8),
    Option,
    CommandInOption,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Setting {
    #[default]
    Off,
    /// We have asked for it, so what comes next is an answer.
    Asked,
    On,
}

/// The settings of one end's options, up to the highest option that we know.
type Options = [Setting; SUPPRESS_GO_AHEAD as usize + 1];

#[derive(Default)]
pub struct Telnet {
    /// Whether the other end has shown that it speaks telnet. Until then, the stream is taken for raw.
    is_spoken: bool,
    /// The last bytes of a raw stream, held back because they may be the start of a request.
    held: Vec<u8>,
    state: State,
    ours: Options,
    theirs: Options,
}

impl Telnet {
    /// Starts on a line that is known to speak telnet. It returns our requests for eight bits both ways, which parity
    /// needs.
    pub fn begin(&mut self) -> [u8; 6] {
        self.is_spoken = true;
        self.ours[usize::from(BINARY)] = Setting::Asked;
        self.theirs[usize::from(BINARY)] = Setting::Asked;
        [COMMAND, WILL, BINARY, COMMAND, DO, BINARY]
    }

    /// The data among `bytes`, and the answers to send back.
    pub fn take(&mut self, bytes: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let (mut data, mut answers) = (Vec::new(), Vec::new());
        for &byte in bytes {
            if self.is_spoken {
                self.obey(byte, &mut data, &mut answers);
            } else {
                self.guess(byte, &mut data, &mut answers);
            }
        }
        (data, answers)
    }

    /// The data that was still in doubt when the stream ended.
    pub fn finish(self) -> Vec<u8> {
        self.held
    }

    /// No text of any one parity looks like these requests. Their first two bytes have the eighth bit and differ in
    /// parity, as only with mark parity, and their third lacks that bit. WONT proves nothing: it is an even `|`.
    fn guess(&mut self, byte: u8, data: &mut Vec<u8>, answers: &mut Vec<u8>) {
        self.held.push(byte);
        match self.held[..] {
            [COMMAND] | [COMMAND, WILL | DO | DONT] => {}
            [COMMAND, verb @ (WILL | DO | DONT), option @ ..0o200] => {
                self.is_spoken = true;
                self.held.clear();
                answers.extend(self.answer(verb, option).into_iter().flatten());
            }
            _ => data.extend(self.held.drain(..self.held.len() - usize::from(byte == COMMAND))),
        }
    }

    fn obey(&mut self, byte: u8, data: &mut Vec<u8>, answers: &mut Vec<u8>) {
        self.state = match (self.state, byte) {
            (State::Data | State::AfterReturn, COMMAND) => State::Command,
            (State::AfterReturn, NUL) => State::Data,
            (State::Command, WILL..=DONT) => State::Verb(byte),
            (State::Command, OPTION) => State::Option,
            (State::Command, END_OF_OPTION..OPTION) => State::Data,
            (State::Data | State::AfterReturn | State::Command, _) => {
                data.push(byte);
                if byte == b'\r' && !is_binary(self.theirs) { State::AfterReturn } else { State::Data }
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

    /// Only a request for a change is answered, or the two ends could agree for ever.
    fn answer(&mut self, verb: u8, option: u8) -> Option<[u8; 3]> {
        let (options, known, yes, no): (_, &[u8], _, _) = match verb {
            WILL | WONT => (&mut self.theirs, &[BINARY, ECHO, SUPPRESS_GO_AHEAD], DO, DONT),
            _ => (&mut self.ours, &[BINARY, SUPPRESS_GO_AHEAD], WILL, WONT),
        };
        let is_wanted = matches!(verb, WILL | DO);
        if !known.contains(&option) {
            return is_wanted.then_some([COMMAND, no, option]);
        }
        let wanted = if is_wanted { Setting::On } else { Setting::Off };
        let before = std::mem::replace(&mut options[usize::from(option)], wanted);
        (before != wanted && before != Setting::Asked).then_some([
            COMMAND,
            if is_wanted { yes } else { no },
            option,
        ])
    }

    /// What must follow `byte`, if it is to arrive as itself. A return gets its NUL even before a line feed, because
    /// a server may take CR LF for the Return key and pass on only half of it.
    pub fn escape_after(&self, byte: u8) -> Option<u8> {
        match byte {
            COMMAND if self.is_spoken => Some(COMMAND),
            b'\r' if self.is_spoken && !is_binary(self.ours) => Some(NUL),
            _ => None,
        }
    }
}

fn is_binary(options: Options) -> bool {
    options[usize::from(BINARY)] == Setting::On
}

#[cfg(test)]
mod tests {
    use platen::line::Parity;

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
    fn no_text_of_any_parity_is_taken_for_telnet() {
        for parity in [Parity::Even, Parity::Odd, Parity::Mark, Parity::Space] {
            let pairs = (0..128).flat_map(|first| (0..128).flat_map(move |second| [0o177, first, second]));
            let stream: Vec<u8> = pairs.chain([0o177, b'{']).map(|code| parity.apply(code)).collect();
            let mut telnet = Telnet::default();
            let (data, answers) = telnet.take(&stream);
            assert_eq!(
                (answers, telnet.escape_after(COMMAND), telnet.escape_after(b'\r')),
                (Vec::new(), None, None)
            );
            assert!([data, telnet.finish()].concat() == stream, "{parity:?}");
        }
    }

    #[test]
    fn a_return_has_its_nul_in_each_direction_that_is_not_binary() {
        let mut telnet = Telnet::default();
        telnet.begin();
        let returns = |telnet: &mut Telnet| (telnet.take(b"\r\0\0\r\n").0, telnet.escape_after(b'\r'));
        assert_eq!(returns(&mut telnet), (b"\r\0\r\n".to_vec(), Some(NUL)));
        assert_eq!(telnet.take(&[COMMAND, DO, BINARY]).1, b"");
        assert_eq!(returns(&mut telnet), (b"\r\0\r\n".to_vec(), None));
        assert_eq!(telnet.take(&[COMMAND, WILL, BINARY, COMMAND, DONT, BINARY]).1, [COMMAND, WONT, BINARY]);
        assert_eq!(returns(&mut telnet), (b"\r\0\0\r\n".to_vec(), Some(NUL)));
    }
}
