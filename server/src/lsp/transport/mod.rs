//! Carries messages between standard input and output and tower-lsp's service.
//!
//! tower-lsp's own loop quits at the first frame it cannot decode, outlives `exit`, and holds
//! several copies of a document on its way in. So this one hands the service its messages.

mod ending;
mod frames;
mod gate;
mod input;
mod lenient;
mod long_text;
mod opened;
mod output;
mod repair;

use std::process::ExitCode;
use std::time::Duration;

use futures_util::{SinkExt, StreamExt};
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::{ClientSocket, LspService};

use super::session::Session;
use ending::Ending;
use gate::Gate;
use input::Message;
use output::Output;

/// Messages read ahead of the one being handled.
const READ_AHEAD: usize = 64;

/// How long requests may still take once the input has ended.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(2);

pub(super) async fn run(
    service: LspService<Session>,
    socket: ClientSocket,
    editor_process: Option<i32>,
) -> ExitCode {
    let ending = Ending::default();
    if let Some(process) = editor_process {
        ending.follow(process);
    }
    let output = Output(ending.clone());
    let mut gate = Gate::new(service, ending.clone());

    let (inbox, mut messages) = mpsc::channel(READ_AHEAD);
    let refusals = output.clone();
    std::thread::spawn(move || input::read(&inbox, &refusals));

    let (outgoing, mut responses) = socket.split();
    let unasked = output.clone();
    tokio::spawn(
        outgoing
            .map(move |message| unasked.send(&message))
            .collect::<()>(),
    );

    let mut replies = JoinSet::new();
    while let Some(message) = messages.recv().await {
        match message {
            Message::Response(response) => _ = responses.send(response).await,
            Message::DidOpen(opened) => gate.open(opened),
            Message::Request(request) => {
                let (reply, output) = (gate.start(request), output.clone());
                replies.spawn(async move {
                    reply.await.inspect(|reply| output.send(reply));
                });
            }
        }
        while replies.try_join_next().is_some() {}
    }
    _ = tokio::time::timeout(SHUTDOWN_GRACE, replies.join_all()).await;
    ending.status().into()
}
