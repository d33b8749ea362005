//! Accepts connections, and hands their requests to the routes.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;
use std::{io, net, thread};

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::{TcpListener, TcpStream};

use super::routes::Site;

/// The wait after a connection could not be accepted, as when no more files may be open.
const BREATH: Duration = Duration::from_millis(100);

/// Serves `site` on a thread of its own.
pub(super) fn spawn(listener: net::TcpListener, site: Site) -> io::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    listener.set_nonblocking(true)?;
    let listener = runtime.block_on(async { TcpListener::from_std(listener) })?;
    thread::Builder::new().spawn(move || runtime.block_on(accept(listener, Arc::new(site))))?;
    Ok(())
}

async fn accept(listener: TcpListener, site: Arc<Site>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(converse(stream, Arc::clone(&site)))),
            Err(_) => tokio::time::sleep(BREATH).await,
        }
    }
}

async fn converse(stream: TcpStream, site: Arc<Site>) {
    let site = &site;
    let service =
        service_fn(|request| async move { Ok::<_, Infallible>(site.answer(request).await) });
    // With a timer, a connection that sends nothing is closed in time.
    let mut server = http1::Builder::new();
    server.timer(TokioTimer::new());
    // A browser that goes away is no fault.
    let _ = server.serve_connection(TokioIo::new(stream), service).await;
}
