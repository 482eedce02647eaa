//! An editor for tests: it keeps its own copy of each text, and draws ranges into it.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use crate::connection::{Connection, message, notification};
use crate::text::Text;

pub struct Client {
    pub connection: Connection,
    pub capabilities: Value,
    /// The answer to `workspace/configuration`.
    pub settings: Value,
    root: TempDir,
    encoding: String,
    texts: HashMap<String, Text>,
    unread: VecDeque<Value>,
}

/// The capabilities of an editor that can do everything.
pub fn rich() -> Value {
    let kinds = json!({ "valueSet": Vec::from_iter(1..=26) });
    json!({
        "workspace": {
            "configuration": true,
            "diagnostics": { "refreshSupport": true },
            "inlayHint": { "refreshSupport": true },
            "didChangeWatchedFiles": { "dynamicRegistration": true },
            "workspaceEdit": { "documentChanges": true },
        },
        "textDocument": {
            "diagnostic": {},
            "publishDiagnostics": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "completion": { "completionItemKind": kinds },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "rename": { "prepareSupport": true },
            "semanticTokens": { "requests": { "range": true, "full": true }, "serverCancelSupport": true },
        },
    })
}

impl Client {
    pub fn rich() -> Self {
        Self::with(rich())
    }

    pub fn minimal() -> Self {
        Self::with(json!({}))
    }

    pub fn with(capabilities: Value) -> Self {
        Self::launch().initialize(json!({ "capabilities": capabilities }))
    }

    pub fn launch() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_aplan"));
        Self {
            connection: Connection::start(command.args(["lsp", "--stdio"])).expect("a server"),
            capabilities: Value::Null,
            settings: Value::Null,
            root: tempfile::tempdir().expect("a folder"),
            encoding: String::new(),
            texts: HashMap::new(),
            unread: VecDeque::new(),
        }
    }

    pub fn initialize(mut self, mut params: Value) -> Self {
        params["rootUri"] = self.uri("").into();
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.encoding = string(&self.capabilities["positionEncoding"]).into();
        self.notify("initialized", json!({}));
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    pub fn save(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).expect("a file");
    }

    /// A name with a scheme is its own URI.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.into();
        }
        Url::from_file_path(self.path(name))
            .expect("an absolute path")
            .into()
    }

    pub fn text(&self, name: &str) -> &Text {
        &self.texts[name]
    }

    /// Gives the parameters that point at `$0`, or at the range between two of them.
    pub fn open(&mut self, name: &str, marked: &str) -> Value {
        let text = Text::new(marked.replace("$0", ""), &self.encoding);
        let item = json!({ "uri": self.uri(name), "languageId": "apl", "version": 1, "text": text.content });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
        let span = match (marked.find("$0"), marked.rfind("$0")) {
            (Some(first), Some(last)) => first..first.max(last.saturating_sub(2)),
            _ => 0..text.content.len(),
        };
        self.texts.insert(name.into(), text);
        self.at(name, span)
    }

    /// Parameters that suit any request about a document.
    pub fn at(&self, name: &str, span: std::ops::Range<usize>) -> Value {
        let range = self.text(name).range(span);
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": range["start"],
            "positions": [range["start"]],
            "range": range,
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 4, "insertSpaces": true },
            "ch": "\n",
            "newName": "renamed",
            "format": "notation",
        })
    }

    pub fn edit(&mut self, name: &str, span: std::ops::Range<usize>, typed: &str) {
        let text = self.texts.get_mut(name).expect("an open document");
        let range = text.range(span.clone());
        text.content.replace_range(span, typed);
        self.change(name, json!([{ "range": range, "text": typed }]));
    }

    /// Leaves the editor's own copy as it is.
    pub fn change(&mut self, name: &str, changes: Value) {
        let uri = self.uri(name);
        let text = self.texts.get_mut(name).expect("an open document");
        text.version += 1;
        let document = json!({ "uri": uri, "version": text.version });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub fn close(&mut self, name: &str) {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        self.notify("textDocument/didClose", params);
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        list(&self.request("textDocument/diagnostic", params)["items"]).into()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.connection.write(bytes).expect("a server that reads");
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&notification(method, params));
    }

    /// Does not wait for the reply.
    pub fn send(&mut self, method: &str, params: Value) -> u64 {
        let (frame, id) = self.connection.request(method, params);
        self.write(&frame);
        id
    }

    pub fn reply(&mut self, id: impl Into<Value>) -> Value {
        let id = id.into();
        self.wait_for(|message| message["method"].is_null() && message["id"] == id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut reply = self.reply(id);
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    pub fn error(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.reply(id)["error"].take()
    }

    /// The parameters of the server's next request or notification of this kind.
    pub fn heard(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)["params"].take()
    }

    /// Answers the server's requests meanwhile.
    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).expect("a message");
        }
        loop {
            let received = self.connection.receive().expect("a message");
            if let (Some(id), Some(method)) = (received.get("id"), received["method"].as_str()) {
                let result = (method == "workspace/configuration").then_some([&self.settings]);
                self.write(&message(json!({ "id": id, "result": result })));
            }
            if is_wanted(&received) {
                return received;
            }
            self.unread.push_back(received);
        }
    }
}

pub fn list(value: &Value) -> &[Value] {
    value
        .as_array()
        .unwrap_or_else(|| panic!("not a list: {value}"))
}

pub fn string(value: &Value) -> &str {
    value
        .as_str()
        .unwrap_or_else(|| panic!("not a string: {value}"))
}

pub fn number(value: &Value) -> usize {
    value
        .as_u64()
        .unwrap_or_else(|| panic!("not a number: {value}")) as usize
}

/// `params` with some fields replaced.
pub fn with(params: &Value, fields: Value) -> Value {
    let mut params = params.clone();
    for (name, value) in fields.as_object().expect("fields") {
        params[name] = value.clone();
    }
    params
}
