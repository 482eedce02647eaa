//! What the server sends unasked: diagnostics, registrations and requests to redraw.
//!
//! Each goes on a task of its own. No handler waits for the editor, and tower-lsp would panic at
//! the answer to a request whose future was dropped.

use std::collections::BTreeSet;
use std::time::Duration;

use aplan_ide::{LINK_CONFIG, SETTINGS_FILE};
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::{
    DidChangeConfiguration, DidChangeWatchedFiles, Notification,
};
use tower_lsp::lsp_types::request::{Completion, Request};
use tower_lsp::lsp_types::{MessageType, Registration, Unregistration, Url};

use super::capabilities;
use super::session::Session;

const APL_FILES: &str = "**/*.{[aA][pP][lL],[aA][pP][lL]?,dyalog,mipage}";

/// Typing in one file redraws the hints and warnings of its neighbours no more often than this.
const REFRESH_DELAY: Duration = Duration::from_millis(300);

#[derive(Default)]
pub(super) struct Outgoing {
    /// The keyboard prefixes that completion is registered for.
    prefixes: BTreeSet<char>,
    /// How often the project or the settings have changed what the diagnostics may be.
    pub refreshes: u64,
    are_hints_due: bool,
    are_diagnostics_due: bool,
    /// The limits that the user has been told of.
    limits_told: BTreeSet<String>,
}

impl Session {
    /// Does nothing for an editor that pulls them.
    pub fn push_diagnostics(&self, uri: Url) {
        let is_pushed = !self.editor().pulls_diagnostics;
        let Some(snapshot) = is_pushed.then(|| self.snapshot(&uri)).flatten() else {
            return;
        };
        let (client, version) = (self.client.clone(), snapshot.view.version);
        let mut current = snapshot.current.clone();
        tokio::spawn(async move {
            // Whatever overtakes this version publishes for itself.
            let found = tokio::select! {
                biased;
                _ = current.changed() => return,
                found = snapshot.diagnostics() => found,
            };
            if let Ok(found) = found {
                client.publish_diagnostics(uri, found, Some(version)).await;
            }
        });
    }

    /// Once the typing pauses, finds the errors that take a long evaluation, and sends any news.
    pub fn finish_diagnostics_soon(&self, uri: Url) {
        let Some(snapshot) = self.snapshot(&uri).filter(|it| !it.in_force.is_excluded) else {
            return;
        };
        // The cells of a notebook are finished together, for the first of them.
        let page = snapshot.page.clone();
        if page.as_ref().is_some_and(|page| page.parts[0].uri != uri) {
            return;
        }
        let (session, mut current) = (self.clone(), snapshot.current.clone());
        tokio::spawn(async move {
            let is_overtaken = tokio::time::timeout(REFRESH_DELAY, current.changed())
                .await
                .is_ok();
            if is_overtaken
                || snapshot.answer(|file, _| file.finish_call_errors()).await != Ok(Some(true))
            {
                return;
            }
            session.state().outgoing.refreshes += 1;
            match page {
                Some(page) => page
                    .parts
                    .iter()
                    .for_each(|part| session.push_diagnostics(part.uri.clone())),
                None => session.push_diagnostics(uri),
            }
            if session.editor().pulls_diagnostics {
                _ = session.client.workspace_diagnostic_refresh().await;
            }
        });
    }

    /// Tells the user that an answer was cut short. Each message is shown once while the server runs.
    pub fn tell_of_limit(&self, message: String) {
        if self.state().outgoing.limits_told.insert(message.clone()) {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::INFO, message).await });
        }
    }

    pub fn withdraw_diagnostics(&self, uri: Url) {
        let client = self.client.clone();
        tokio::spawn(async move { client.publish_diagnostics(uri, Vec::new(), None).await });
    }

    /// Names have changed in one file, which the warnings of the open documents may rest on.
    pub fn refresh_diagnostics_soon(&self) {
        if self.state().documents.is_empty()
            || std::mem::replace(&mut self.state().outgoing.are_diagnostics_due, true)
        {
            return;
        }
        let session = self.clone();
        tokio::spawn(async move {
            tokio::time::sleep(REFRESH_DELAY).await;
            session.state().outgoing.are_diagnostics_due = false;
            session.state().outgoing.refreshes += 1;
            let (editor, mut any_differ) = (session.editor(), false);
            let open = Vec::from_iter(session.state().documents.keys().cloned());
            for uri in open {
                let Some(snapshot) = session.snapshot(&uri) else {
                    continue;
                };
                let differ = snapshot
                    .compared_diagnostics()
                    .await
                    .is_ok_and(|(_, differ)| differ);
                session.finish_diagnostics_soon(uri.clone());
                if differ {
                    session.push_diagnostics(uri);
                }
                any_differ |= differ;
            }
            if any_differ && editor.pulls_diagnostics {
                _ = session.client.workspace_diagnostic_refresh().await;
            }
        });
    }

    pub fn refresh_all(&self) {
        self.state().outgoing.refreshes += 1;
        let (editor, client) = (self.editor(), self.client.clone());
        if editor.pulls_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
        self.refresh_hints();
    }

    /// The hints and the panel would now show something else, though no text has changed.
    pub fn refresh_hints(&self) {
        self.state().panel_cache = Default::default();
        let client = self.client.clone();
        if self.editor().refreshes_hints {
            tokio::spawn(async move { client.inlay_hint_refresh().await });
        }
    }

    /// A file has changed, whose values the hints or the panel of another may show.
    pub fn refresh_hints_soon(&self) {
        let mut state = self.state();
        state.panel_cache = Default::default();
        if !state.editor.refreshes_hints
            || state.documents.is_empty()
            || state.outgoing.are_hints_due
        {
            return;
        }
        state.outgoing.are_hints_due = true;
        let session = self.clone();
        tokio::spawn(async move {
            tokio::time::sleep(REFRESH_DELAY).await;
            session.state().outgoing.are_hints_due = false;
            session.client.inlay_hint_refresh().await
        });
    }

    pub fn register_for_changes(&self) {
        let (editor, client) = (self.editor(), self.client.clone());
        let mut wanted = Vec::new();
        if editor.registers_configuration {
            wanted.push(registration(DidChangeConfiguration::METHOD, None));
        }
        if editor.watches_files {
            let globs = [
                &format!("**/{SETTINGS_FILE}"),
                &format!("**/{LINK_CONFIG}"),
                "**/{cider.config,apl-package.json}",
                APL_FILES,
            ];
            let options = json!({ "watchers": globs.map(|glob| json!({ "globPattern": glob })) });
            wanted.push(registration(DidChangeWatchedFiles::METHOD, Some(options)));
        }
        if !wanted.is_empty() {
            tokio::spawn(async move { client.register_capability(wanted).await });
        }
    }

    /// Registers again when a new keyboard prefix must trigger completion.
    pub fn register_completion(&self) {
        let mut state = self.state();
        let in_force = state
            .documents
            .values()
            .flat_map(|document| &document.in_force);
        let settings = in_force.map(|in_force| &in_force.settings);
        let prefixes: BTreeSet<_> = (settings.chain([&state.configuration.editors]))
            .map(|settings| settings.keyboard.prefix)
            .collect();
        if !state.editor.registers_completion || prefixes == state.outgoing.prefixes {
            return;
        }
        let mut options = json!(capabilities::completion(prefixes.iter().copied()));
        options["documentSelector"] = Value::Null;
        let wanted = registration(Completion::METHOD, Some(options));
        if !std::mem::replace(&mut state.outgoing.prefixes, prefixes).is_empty() {
            let (client, id, method) = (
                self.client.clone(),
                wanted.id.clone(),
                wanted.method.clone(),
            );
            tokio::spawn(async move {
                client
                    .unregister_capability(vec![Unregistration { id, method }])
                    .await
            });
        }
        let client = self.client.clone();
        tokio::spawn(async move { client.register_capability(vec![wanted]).await });
    }
}

fn registration(method: &str, register_options: Option<Value>) -> Registration {
    Registration {
        id: method.into(),
        method: method.into(),
        register_options,
    }
}
