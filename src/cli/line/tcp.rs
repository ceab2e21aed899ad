//! A line through a terminal server or a simulator.

use std::io::{self, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream, ToSocketAddrs};
use std::time::Duration;

use socket2::{Domain, SockRef, Socket, Type};

use super::connection::{Connection, LineWriter};
use super::telnet::Telnet;
use crate::cli::process::Failure;

const TCP: &str = "tcp://";
const TELNET: &str = "telnet://";
const TELNET_PORT: u16 = 23;

#[derive(Clone, Copy, PartialEq)]
enum Protocol {
    Raw,
    Telnet,
    /// Raw, until the other end shows that it speaks telnet.
    Either,
}

impl LineWriter for TcpStream {}

pub fn is_url(port: &str) -> bool {
    port.starts_with(TCP) || port.starts_with(TELNET)
}

/// Also gives the address.
fn protocol(url: &str, is_raw: bool) -> Result<(Protocol, &str), Failure> {
    let url = url.trim_end_matches('/');
    let address = url.trim_start_matches(TCP);
    match (url.strip_prefix(TELNET), is_raw) {
        (Some(_), true) => Err(Failure::hinted("a line cannot be both telnet:// and raw", "use tcp://")),
        (Some(address), false) => Ok((Protocol::Telnet, address)),
        (None, true) => Ok((Protocol::Raw, address)),
        (None, false) => Ok((Protocol::Either, address)),
    }
}

pub fn connect(url: &str, is_raw: bool) -> Result<Connection, Failure> {
    let (protocol, address) = protocol(url, is_raw)?;
    let address = with_port(address, protocol);
    let reach = || {
        let mut stream = Err(io::ErrorKind::NotFound.into());
        for address in address.to_socket_addrs()? {
            stream = stream.or_else(|_| call(address));
        }
        adopt(stream?, protocol)
    };
    reach().map_err(|error| {
        Failure::hinted(
            format_args!("cannot connect to {address}: {error}"),
            "the form is tcp://HOST:PORT or telnet://HOST[:PORT]; see that the server is on, and that nobody else \
             has that port",
        )
    })
}

fn call(address: SocketAddr) -> io::Result<TcpStream> {
    const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    keep_urgent_data(&socket)?;
    socket.connect_timeout(&address.into(), CONNECT_TIMEOUT)?;
    Ok(socket.into())
}

/// Telnet's Synch is a command with one byte sent as urgent data, which the system would take out of the stream.
/// A listener hands the setting on to its connections.
fn keep_urgent_data(socket: &Socket) -> io::Result<()> {
    socket.set_out_of_band_inline(true)
}

fn with_port(address: &str, protocol: Protocol) -> String {
    let lacks_port = !address.contains(':') || address.ends_with(']');
    if protocol == Protocol::Telnet && lacks_port {
        format!("{address}:{TELNET_PORT}")
    } else {
        address.into()
    }
}

pub struct Listener {
    socket: TcpListener,
    address: SocketAddr,
    protocol: Protocol,
}

impl Listener {
    /// A port's number alone is on the loopback address.
    pub fn open(url: &str, is_raw: bool) -> Result<Self, Failure> {
        let (protocol, address) = protocol(url, is_raw)?;
        let bind = || -> io::Result<Self> {
            let socket = match address.parse::<u16>() {
                Ok(port) => TcpListener::bind((Ipv4Addr::LOCALHOST, port))?,
                Err(_) => TcpListener::bind(address)?,
            };
            socket.set_nonblocking(true)?;
            keep_urgent_data(&SockRef::from(&socket))?;
            Ok(Self { address: socket.local_addr()?, socket, protocol })
        };
        bind().map_err(|error| {
            Failure::hinted(format_args!("cannot listen on {address}: {error}"), "give PORT or ADDRESS:PORT")
        })
    }

    pub fn url(&self) -> String {
        format!("{}{}", if self.protocol == Protocol::Telnet { TELNET } else { TCP }, self.address)
    }

    /// A caller that is waiting, if there is one.
    pub fn accept(&self) -> Option<Connection> {
        self.socket.accept().and_then(|(stream, _)| adopt(stream, self.protocol)).ok()
    }
}

fn adopt(mut stream: TcpStream, protocol: Protocol) -> io::Result<Connection> {
    stream.set_nonblocking(false)?;
    // Each byte must go by itself, or the silences between them would be lost.
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(Duration::from_millis(20)))?;
    let mut telnet = (protocol != Protocol::Raw).then(Telnet::default);
    if let Some(telnet) = telnet.as_mut().filter(|_| protocol == Protocol::Telnet) {
        stream.write_all(&telnet.begin())?;
    }
    Ok(Connection::new(stream.try_clone()?, stream).with_telnet(telnet))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_telnet_has_a_usual_port() {
        let addresses =
            ["host", "host:2323", "[::1]", "[::1]:1"].map(|host| with_port(host, Protocol::Telnet));
        assert_eq!(addresses, ["host:23", "host:2323", "[::1]:23", "[::1]:1"]);
        assert_eq!(with_port("host", Protocol::Either), "host");
    }
}
