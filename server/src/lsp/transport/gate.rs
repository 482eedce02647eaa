//! Stands in front of tower-lsp's router, and holds it to the specification.

use std::panic::AssertUnwindSafe;

use futures_util::future::{self, BoxFuture, FutureExt};
use ropey::Rope;
use serde_json::{Value, json};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;

use super::ending::Ending;
use crate::lsp::editor::Editor;
use crate::lsp::session::Session;
use crate::lsp::to_proto;

type Reply = BoxFuture<'static, Option<Response>>;

pub(super) struct Gate {
    service: LspService<Session>,
    ending: Ending,
    greeted: bool,
}

impl Gate {
    pub fn new(service: LspService<Session>, ending: Ending) -> Self {
        Self {
            service,
            ending,
            greeted: false,
        }
    }

    pub fn start(&mut self, request: Request, text: Option<Rope>) -> Reply {
        self.service.inner().state().arriving_text = text;
        let id = request.id().cloned();
        // The router leaves these without a reply.
        if id.is_some() && request.method().starts_with("$/") {
            return future::ready(failure(id, Error::method_not_found())).boxed();
        }
        let request = self.mended(request);
        // The service is always ready, and fails only after an `exit`, which it never sees.
        started(
            self.service.call(request).map(Result::unwrap_or_default),
            id,
        )
    }

    /// The router is stricter than the specification about the parameters of these three.
    fn mended(&mut self, request: Request) -> Request {
        let bare = |method| Request::build(method);
        match (request.method(), request.id().cloned()) {
            ("initialize", Some(id)) => {
                if !std::mem::replace(&mut self.greeted, true) {
                    let editor = Editor::new(request.params().unwrap_or(&Value::Null));
                    if let Some(process) = editor.process {
                        self.ending.follow(process);
                    }
                    self.service.inner().greet(editor);
                }
                let params = json!({ "capabilities": {} });
                bare("initialize").id(id).params(params).finish()
            }
            ("initialized", None) => bare("initialized").params(json!({})).finish(),
            ("shutdown", Some(id)) => {
                if self.greeted {
                    self.ending.note_shutdown();
                }
                bare("shutdown").id(id).finish()
            }
            _ => request,
        }
    }
}

/// Runs a handler up to its first wait, here and now: so edits apply and snapshots are taken in
/// the order of the messages. A panic fails this message alone.
fn started(
    reply: impl Future<Output = Option<Response>> + Send + 'static,
    id: Option<Id>,
) -> Reply {
    let guarded = AssertUnwindSafe(reply).catch_unwind();
    let mut reply = guarded
        .map(|outcome| outcome.unwrap_or_else(|_| failure(id, to_proto::panicked())))
        .boxed();
    match (&mut reply).now_or_never() {
        Some(outcome) => future::ready(outcome).boxed(),
        None => reply,
    }
}

fn failure(id: Option<Id>, error: Error) -> Option<Response> {
    id.map(|id| Response::from_error(id, error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panicking_handler_gets_an_error_reply() {
        let reply = started(async { panic!("a bug") }, Some(7.into()));
        let expected = Response::from_error(7.into(), to_proto::panicked());
        assert_eq!(reply.now_or_never(), Some(Some(expected)));
    }
}
