//! A line through a terminal server or a simulator.

use std::io;
use std::net::{TcpListener, TcpStream, ToSocketAddrs};
use std::time::Duration;

use super::connection::{Connection, Outlet};
use crate::cli::failure::Failure;

impl Outlet for TcpStream {}

pub fn connect(address: &str) -> Result<Connection, Failure> {
    const PATIENCE: Duration = Duration::from_secs(10);
    let reach = || {
        let mut stream = Err(io::ErrorKind::NotFound.into());
        for address in address.trim_end_matches('/').to_socket_addrs()? {
            stream = stream.or_else(|_| TcpStream::connect_timeout(&address, PATIENCE));
        }
        adopt(stream?)
    };
    reach().map_err(|error| {
        Failure::hinted(
            format_args!("cannot connect to {address}: {error}"),
            "the form is tcp://HOST:PORT; see that the server is on, and that nobody else has that port",
        )
    })
}

/// A port's number alone is on the loopback address.
pub fn listen(address: &str) -> Result<TcpListener, Failure> {
    let listener = match address.parse::<u16>() {
        Ok(port) => TcpListener::bind((std::net::Ipv4Addr::LOCALHOST, port)),
        Err(_) => TcpListener::bind(address.trim_start_matches("tcp://")),
    };
    listener.and_then(|listener| listener.set_nonblocking(true).map(|()| listener)).map_err(|error| {
        Failure::hinted(format_args!("cannot listen on {address}: {error}"), "give PORT or ADDRESS:PORT")
    })
}

pub fn adopt(stream: TcpStream) -> io::Result<Connection> {
    stream.set_nonblocking(false)?;
    // Each byte must go by itself, or the silences between them would be lost.
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(Duration::from_millis(20)))?;
    Ok(Connection::new(stream.try_clone()?, stream).minding_telnet())
}
