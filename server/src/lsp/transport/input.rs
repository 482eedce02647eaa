//! Frames to messages. One that cannot be read gets an error, and reading goes on.

use std::io::{self, BufReader};

use serde::Deserialize;
use serde_json::{Value, json};
use tokio::sync::mpsc::Sender;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::MessageType;

use super::frames::{self, Frame};
use super::opened::Opened;
use super::output::Output;
use super::repair::repaired;
use crate::limits::MAX_MESSAGE_BYTES;

/// What a pipe holds on Linux.
const BUFFER_BYTES: usize = 64 << 10;

pub(super) enum Message {
    /// A request, or any notification but `didOpen`.
    Request(Request),
    DidOpen(Opened),
    /// The editor's response to a request of the server's.
    Response(Response),
}

/// A frame's body, before it is held to JSON-RPC.
enum Body {
    DidOpen(Opened),
    Other(Value),
}

/// Passes messages to `inbox` until `exit` or the end of the input.
pub(super) fn read(inbox: &Sender<Message>, output: &Output) {
    let mut input = BufReader::with_capacity(BUFFER_BYTES, io::stdin().lock());
    while let Ok(frame) = frames::read(&mut input) {
        if matches!(frame, Frame::Oversized) {
            // It was most likely a document, and the user should know why that gets no answers.
            let message = format!(
                "aplan skipped a message of more than {} MB",
                MAX_MESSAGE_BYTES >> 20
            );
            let params = json!({ "type": MessageType::ERROR, "message": message });
            output.send(&Request::build("window/showMessage").params(params).finish());
        }
        match decode(frame) {
            Ok(Some(Message::Request(request))) if request.method() == "exit" => return,
            Ok(Some(message)) => _ = inbox.blocking_send(message),
            Ok(None) => {}
            Err((id, error)) => output.send(&Response::from_error(id, error)),
        }
    }
}

/// `None` for a bad response, since a response is never answered.
fn decode(frame: Frame) -> Result<Option<Message>, (Id, Error)> {
    let invalid = |id, cause: &str| (id, explained(Error::invalid_request(), cause));
    let body = match frame {
        Frame::BadLength => return Err(invalid(Id::Null, "its length is not a number")),
        Frame::Oversized => return Err(invalid(Id::Null, "it is too large")),
        Frame::Body(bytes, None) => parse_or_repair(bytes),
        Frame::Body(bytes, Some(long)) => match parse(&bytes) {
            Ok(Body::DidOpen(opened)) if long.is_only_text_of(&bytes) => {
                let text = long.text;
                Ok(Body::DidOpen(Opened { text, ..opened }))
            }
            _ => parse_or_repair(long.put_back(bytes)),
        },
    };
    let json = match body {
        Ok(Body::DidOpen(opened)) => return Ok(Some(Message::DidOpen(opened))),
        Ok(Body::Other(json)) => json,
        Err(cause) => {
            let error = explained(Error::parse_error(), &cause.to_string());
            return Err((Id::Null, error));
        }
    };
    let id = Id::deserialize(&json["id"]).unwrap_or_default();
    if json["method"].is_string() {
        let request = Request::deserialize(json).map_err(|cause| invalid(id, &cause.to_string()));
        Ok(Some(Message::Request(request?)))
    } else if json.get("result").or(json.get("error")).is_some() {
        Ok(Response::deserialize(json).ok().map(Message::Response))
    } else {
        Err(invalid(id, "it names no method"))
    }
}

fn parse_or_repair(bytes: Vec<u8>) -> serde_json::Result<Body> {
    parse(&bytes).or_else(|_| parse(&repaired(bytes)))
}

fn parse(bytes: &[u8]) -> serde_json::Result<Body> {
    let text = simdutf8::basic::from_utf8(bytes).map_err(serde::de::Error::custom)?;
    match Opened::decode(text) {
        Some(opened) => Ok(Body::DidOpen(opened)),
        None => serde_json::from_str(text).map(Body::Other),
    }
}

fn explained(error: Error, cause: &str) -> Error {
    let message = format!("the message was skipped: {cause}").into();
    Error { message, ..error }
}
