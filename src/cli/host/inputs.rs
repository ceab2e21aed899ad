//! The files that operands stand for.

use std::path::PathBuf;

use platen::input::Input;

/// `-`, or no file, is the standard input.
pub fn of_operands(operands: &[PathBuf]) -> Vec<Input> {
    if operands.is_empty() {
        vec![Input::Standard]
    } else {
        operands.iter().map(Input::from_operand).collect()
    }
}
