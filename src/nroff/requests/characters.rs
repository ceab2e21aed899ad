//! Requests about fonts, and about the characters that have special jobs.

use crate::nroff::cell::{Font, code};
use crate::nroff::formatter::{Flow, Formatter};

pub fn font(f: &mut Formatter) -> Flow {
    f.name_operand().map(|name| f.select_font(name))
}

pub fn font_position(f: &mut Formatter) -> Flow {
    f.has_operand()?;
    if let Some(position @ 1..=4) = f.next()?.digit()
        && let Some(name) = f.name_operand()?
    {
        f.alphabet.mounted_fonts[usize::from(position - 1)] = name;
    }
    Ok(())
}

pub fn underline(f: &mut Formatter) -> Flow {
    let lines = if f.has_operand()? { f.partial_count_operand()? } else { 1 };
    match (f.env.underlined_lines, lines) {
        (0, 0) => {}
        (_, 0) => f.end_underlining(),
        (0, _) => {
            f.filler.font_before_underlining = f.env.fonts.current();
            let font = f.alphabet.underline_font;
            f.change_fonts(|fonts| fonts.substitute(font));
        }
        _ => {}
    }
    f.env.underlined_lines = lines;
    Ok(())
}

pub fn underline_continuously(f: &mut Formatter) -> Flow {
    f.env.underlines_spaces = true;
    underline(f)
}

pub fn underline_font(f: &mut Formatter) -> Flow {
    let font = f.name_operand()?.and_then(|name| f.alphabet.font(name));
    f.alphabet.underline_font = font.filter(|&font| font != Font::ROMAN).unwrap_or(Font::ITALIC);
    Ok(())
}

pub fn control(f: &mut Formatter) -> Flow {
    f.env.control = f.character_operand()?.unwrap_or(b'.');
    Ok(())
}

pub fn no_break_control(f: &mut Formatter) -> Flow {
    f.env.no_break_control = f.character_operand()?.unwrap_or(b'\'');
    Ok(())
}

pub fn escape(f: &mut Formatter) -> Flow {
    f.character_operand().map(|escape| f.alphabet.set_escape(escape.or(Some(b'\\'))))
}

pub fn escape_off(f: &mut Formatter) -> Flow {
    f.alphabet.set_escape(None);
    Ok(())
}

pub fn optional_hyphen(f: &mut Formatter) -> Flow {
    f.env.optional_hyphen = f.character_operand()?.unwrap_or(code::OPTIONAL_HYPHEN);
    f.alphabet.set_optional_hyphen(f.env.optional_hyphen);
    Ok(())
}

pub fn tab_fill(f: &mut Formatter) -> Flow {
    f.env.tab_fill = f.character_operand()?.unwrap_or(0);
    Ok(())
}

pub fn leader_fill(f: &mut Formatter) -> Flow {
    f.env.leader_fill = f.character_operand()?.unwrap_or(0);
    Ok(())
}

pub fn field(f: &mut Formatter) -> Flow {
    f.alphabet.set_field_delimiter(None);
    f.alphabet.field_padding = b' ';
    let Some(delimiter) = f.character_operand()? else { return Ok(()) };
    f.alphabet.set_field_delimiter(Some(delimiter));
    f.alphabet.field_padding = f.character_operand()?.filter(|&padding| padding != delimiter).unwrap_or(b' ');
    Ok(())
}

/// An odd character at the end becomes a space.
pub fn translate(f: &mut Formatter) -> Flow {
    f.has_operand()?;
    while let Some(from) = f.next()?.code().filter(|&from| from != b'\n')
        && let Some(to) = f.next()?.code()
    {
        f.alphabet.translate(from, if to == b'\n' { b' ' } else { to });
    }
    Ok(())
}
