//! Adapts parameters that tower-lsp would refuse although the server can serve them.
//!
//! lsp-types fails a whole message for one value that it cannot read, even if that is another
//! tool's diagnostic or comes from a later version of the protocol. Such a value is left out here.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Request;
use tower_lsp::lsp_types::{
    Diagnostic, FileEvent, FormattingProperty, InitializeParams, WorkspaceFolder,
};

pub(super) fn adapted(request: Request) -> Request {
    let (method, id, mut params) = request.into_parts();
    match &*method {
        "initialize" => params = Some(initialize(params.unwrap_or_default())),
        "initialized" => params = Some(json!({})),
        "shutdown" => params = None,
        _ => params.iter_mut().for_each(|params| prune(&method, params)),
    }
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    if let Some(params) = params {
        request = request.params(params);
    }
    request.finish()
}

fn prune(method: &str, params: &mut Value) {
    match method {
        "textDocument/codeAction" => {
            keep_readable::<Diagnostic>(params.pointer_mut("/context/diagnostics"));
        }
        // The editor sends back the help that it shows, in any state, and the server has no use for it.
        "textDocument/signatureHelp" => {
            if let Some(Value::Object(context)) = params.get_mut("context") {
                context.remove("activeSignatureHelp");
            }
        }
        "textDocument/formatting"
        | "textDocument/rangeFormatting"
        | "textDocument/onTypeFormatting" => {
            keep_readable::<FormattingProperty>(params.get_mut("options"));
        }
        "workspace/didChangeWatchedFiles" => keep_readable::<FileEvent>(params.get_mut("changes")),
        "workspace/didChangeWorkspaceFolders" => {
            keep_folders(params.pointer_mut("/event/added"));
            keep_folders(params.pointer_mut("/event/removed"));
        }
        _ => {}
    }
}

/// The capabilities move to `experimental`, which lsp-types leaves as JSON: its own type for them
/// also misspells `workspace.diagnostics`, and so would lose it.
fn initialize(mut params: Value) -> Value {
    keep_folders(params.get_mut("workspaceFolders"));
    let Value::Object(mut fields) = params else {
        return json!({ "capabilities": {} });
    };
    let capabilities = fields.remove("capabilities");
    fields.retain(|name, value| {
        is_readable::<InitializeParams>(&json!({ "capabilities": {}, name: value }))
    });
    fields.insert(
        "capabilities".into(),
        json!({ "experimental": capabilities }),
    );
    fields.into()
}

/// The server has no use for a folder's name, so it may be missing.
fn keep_folders(mut folders: Option<&mut Value>) {
    if let Some(Value::Array(folders)) = &mut folders {
        for folder in folders.iter_mut().filter_map(Value::as_object_mut) {
            folder.entry("name").or_insert("".into());
        }
    }
    keep_readable::<WorkspaceFolder>(folders);
}

/// Drops the items of a list, or the members of an object, that are no `T`.
fn keep_readable<T: DeserializeOwned>(collection: Option<&mut Value>) {
    match collection {
        Some(Value::Array(items)) => items.retain(is_readable::<T>),
        Some(Value::Object(members)) => members.retain(|_, value| is_readable::<T>(value)),
        _ => {}
    }
}

fn is_readable<T: DeserializeOwned>(value: &Value) -> bool {
    T::deserialize(value).is_ok()
}
