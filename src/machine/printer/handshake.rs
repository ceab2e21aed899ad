//! The codes by which a sender and a machine keep in step.

bitflags::bitflags! {
    /// The ways in which a machine can hold a sender back.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Handshakes: u8 {
        const ETX_ACK = 1;
        const XON_XOFF = 2;
        const READY_LINE = 4;
    }
}

/// Ends a block. The machine answers with [`ACK`] when it has come so far.
pub const ETX: u8 = 0o3;
pub const ACK: u8 = 0o6;
/// The machine's buffer has room again.
pub const XON: u8 = 0o21;
/// The machine's buffer is nearly full.
pub const XOFF: u8 = 0o23;
