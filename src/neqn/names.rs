//! What the words of an equation print as, where eqn knows them.

use super::Options;
use super::device::Device;

#[rustfmt::skip]
const GREEK: [(&str, u8); 35] = [
    ("alpha", b'a'), ("beta", b'b'), ("gamma", b'g'), ("delta", b'd'), ("epsilon", b'e'), ("zeta", b'z'),
    ("eta", b'y'), ("theta", b'h'), ("iota", b'i'), ("kappa", b'k'), ("lambda", b'l'), ("mu", b'm'),
    ("nu", b'n'), ("xi", b'c'), ("omicron", b'o'), ("pi", b'p'), ("rho", b'r'), ("sigma", b's'),
    ("tau", b't'), ("upsilon", b'u'), ("phi", b'f'), ("chi", b'x'), ("psi", b'q'), ("omega", b'w'),
    ("GAMMA", b'G'), ("DELTA", b'D'), ("THETA", b'H'), ("LAMBDA", b'L'), ("XI", b'C'), ("PI", b'P'),
    ("SIGMA", b'S'), ("UPSILON", b'U'), ("PHI", b'F'), ("PSI", b'Q'), ("OMEGA", b'W'),
];

fn in_roman(text: &[u8]) -> Option<Vec<u8>> {
    Some([b"\\f1", text, b"\\fP"].concat())
}

fn special(name: &[u8]) -> Option<Vec<u8>> {
    Some([b"\\(", name].concat())
}

/// The formatter's text for a word that has a meaning.
pub fn spelling(word: &[u8], options: &Options) -> Option<Vec<u8>> {
    if options.has_only_whole_lines
        && let Some(text) = spelling_in_ascii(word)
    {
        return in_roman(text);
    }
    let later = options.is_later().then(|| later_spelling(word, options.device));
    later.flatten().or_else(|| spelling_of_1979(word, options.device))
}

/// A Greek letter is written as its name, because its nearest Latin letter may well be another quantity.
fn spelling_in_ascii(word: &[u8]) -> Option<&[u8]> {
    match word {
        b"approx" => Some(b"~="),
        b"cdot" => Some(b"*"),
        b"del" | b"grad" | b"partial" => Some(word),
        _ => GREEK.iter().any(|(name, _)| name.as_bytes() == word).then_some(word),
    }
}

fn spelling_of_1979(word: &[u8], device: Device) -> Option<Vec<u8>> {
    let built =
        |typed: &str, typeset: &str| Some(if device == Device::Terminal { typed } else { typeset }.into());
    match word {
        b">=" | b"<=" | b"==" | b"!=" | b"+-" | b"->" | b"<-" => special(word),
        b"inf" | b"infinity" => special(b"if"),
        b"partial" => special(b"pd"),
        b"times" => special(b"mu"),
        b"del" | b"grad" => special(b"gr"),
        b"<<" => built("<<", r"<\h'-.3m'<"),
        b">>" => built(">>", r">\h'-.3m'>"),
        b"..." => built("...", r"\v'-.3m'\ .\ .\ .\ \v'.3m'"),
        b",...," => built(",...,", r",\ .\ .\ .\ ,\|"),
        b"approx" => built("~\x08\\d~\\u", r"\v'-.2m'\z\(ap\v'.25m'\(ap\v'-.05m'"),
        b"cdot" => built(r"\v'-.5'.\v'.5'", r"\v'-.3m'.\v'.3m'"),
        b"nothing" => Some(Vec::new()),
        b"half" => in_roman(br"\(12"),
        b"prime" => in_roman(br"\(fm"),
        b"dollar" => in_roman(b"$"),
        b"EPSILON" => in_roman(b"E"),
        b"and" | b"for" | b"if" | b"Re" | b"Im" | b"lim" | b"log" | b"ln" | b"exp" | b"det" | b"max"
        | b"min" => in_roman(word),
        b"sin" | b"cos" | b"tan" | b"arc" | b"sinh" | b"cosh" | b"tanh" | b"coth" => in_roman(word),
        _ => special(&[b'*', GREEK.iter().find(|(name, _)| name.as_bytes() == word)?.1]),
    }
}

/// The words that mandoc and groff have added.
fn later_spelling(word: &[u8], device: Device) -> Option<Vec<u8>> {
    match word {
        b"sec" | b"csc" | b"asin" | b"acos" | b"atan" | b"asec" | b"acsc" => in_roman(word),
        b"approx" if device == Device::Terminal => special(b"~~"),
        b"cdots" => spelling_of_1979(b"...", device),
        b"ldots" => in_roman(br"\|.\|.\|.\|"),
        // A Greek capital, as `Alpha` or `ALPHA`.
        [b'A'..=b'Z', rest @ ..]
            if rest.iter().all(u8::is_ascii_lowercase) || rest.iter().all(u8::is_ascii_uppercase) =>
        {
            let (_, letter) = GREEK.iter().find(|(name, _)| name.as_bytes().eq_ignore_ascii_case(word))?;
            special(&[b'*', letter.to_ascii_uppercase()])
        }
        _ => None,
    }
}
