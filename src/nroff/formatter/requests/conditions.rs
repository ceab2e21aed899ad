//! `.if`, `.ie` and `.el`.

use super::{Flow, Formatter, Reader};
use crate::host::message::{Message, Status};

pub fn only_if(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let holds = reader.condition(f)?;
    reader.branch(holds, f)
}

pub fn if_else(f: &mut Formatter, reader: &mut Reader) -> Flow {
    const OVERFLOW: Status = Status(0o40);
    let most = f.stores.dialect().room.alternatives;
    if f.control.alternatives.len() >= most {
        let message = Message::new(format!("more than {most} .ie requests are waiting for their .el"));
        reader
            .input()
            .report(message.worded("if-else overflow.\n").hinted("use .if where no .el follows"), f)?;
        f.control.alternatives.clear();
        return Err(reader.input_mut().abandon(OVERFLOW, f));
    }
    let holds = reader.condition(f)?;
    reader.branch(holds, f)?;
    f.control.alternatives.push(!holds);
    Ok(())
}

pub fn otherwise(f: &mut Formatter, reader: &mut Reader) -> Flow {
    let holds = f.control.alternatives.pop().unwrap_or(false);
    reader.branch(holds, f)
}
