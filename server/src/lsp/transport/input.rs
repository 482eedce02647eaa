//! Frames to messages. One that cannot be read gets an error, and reading goes on.

use std::io::{self, BufReader};

use ropey::Rope;
use serde::Deserialize;
use serde_json::json;
use tokio::sync::mpsc::Sender;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;
use tower_lsp::lsp_types::notification::{DidOpenTextDocument, Notification};

use super::frames::{self, Frame, MAX_BODY_BYTES};
use super::output::Output;

/// A full pipe.
const BUFFER_BYTES: usize = 64 << 10;

pub(super) enum Message {
    /// Or a notification. The text of a long document that it opens comes beside it.
    Request(Request, Option<Rope>),
    /// To a request of the server's.
    Answer(Response),
}

/// Until `exit`, or the end of the input.
pub(super) fn read(inbox: &Sender<Message>, output: &Output) {
    let mut input = BufReader::with_capacity(BUFFER_BYTES, io::stdin().lock());
    while let Ok(frame) = frames::read(&mut input) {
        if matches!(frame, Frame::Oversized) {
            // It was most likely a document, and the user should know why that gets no answers.
            let message = format!(
                "aplan skipped a message of more than {} MB",
                MAX_BODY_BYTES >> 20
            );
            let params = json!({ "type": MessageType::ERROR, "message": message });
            output.send(&Request::build("window/showMessage").params(params).finish());
        }
        match decode(frame) {
            Ok(Some(Message::Request(request, _))) if request.method() == "exit" => return,
            Ok(Some(message)) => _ = inbox.blocking_send(message),
            Ok(None) => {}
            Err((id, error)) => output.send(&Response::from_error(id, error)),
        }
    }
}

/// `None` for a bad answer, since an answer is never answered.
fn decode(frame: Frame) -> Result<Option<Message>, (Id, Error)> {
    let invalid = |id, cause: &str| (id, explained(Error::invalid_request(), cause));
    let mut body = match frame {
        Frame::BadLength => return Err(invalid(Id::Null, "its length is not a number")),
        Frame::Oversized => return Err(invalid(Id::Null, "it is too large")),
        Frame::Body(Ok(body)) => body,
        Frame::Body(Err(cause)) => {
            let error = explained(Error::parse_error(), &cause.to_string());
            return Err((Id::Null, error));
        }
    };
    let opens = body.json["method"] == DidOpenTextDocument::METHOD;
    let text = opens.then(|| body.take_rope("/params/textDocument/text"));
    let json = body.into_json();
    let id = Id::deserialize(&json["id"]).unwrap_or_default();
    if json["method"].is_string() {
        let request = Request::deserialize(json).map_err(|cause| invalid(id, &cause.to_string()));
        Ok(Some(Message::Request(request?, text.flatten())))
    } else if json.get("result").or(json.get("error")).is_some() {
        Ok(Response::deserialize(json).ok().map(Message::Answer))
    } else {
        Err(invalid(id, "it names no method"))
    }
}

fn explained(error: Error, cause: &str) -> Error {
    let message = format!("the message was skipped: {cause}").into();
    Error { message, ..error }
}
