//! Reports the progress of one request, under the `workDoneToken` that the editor sent with it.

use std::pin::pin;
use std::sync::Arc;

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::*;

type Reporter = Arc<dyn Fn(u32) + Send + Sync>;

pub(super) struct WorkDone {
    client: Client,
    token: Option<ProgressToken>,
    percentages: watch::Receiver<u32>,
}

impl WorkDone {
    /// Also gives the callback for the worker's percentage, if the editor sent a token.
    pub fn new(client: Client, token: &Option<ProgressToken>) -> (Self, Option<Reporter>) {
        let (sender, percentages) = watch::channel(0);
        let reporter: Reporter = Arc::new(move |percentage| _ = sender.send(percentage));
        let work_done = Self {
            client,
            token: token.clone(),
            percentages,
        };
        (work_done, token.as_ref().map(|_| reporter))
    }

    /// Awaits `work` and reports its progress. Work that gives no percentage is not reported at
    /// all.
    pub async fn during<T>(mut self, work: impl Future<Output = T>) -> T {
        let (mut work, mut has_begun) = (pin!(work), false);
        let answer = loop {
            // The work comes first, since it must take its snapshot before any later edit.
            tokio::select! {
                biased;
                answer = &mut work => break answer,
                Ok(()) = self.percentages.changed() => {}
            }
            let percentage = Some(*self.percentages.borrow_and_update());
            self.send(match std::mem::replace(&mut has_begun, true) {
                false => WorkDoneProgress::Begin(WorkDoneProgressBegin {
                    title: "Reading the array".into(),
                    percentage,
                    ..Default::default()
                }),
                true => WorkDoneProgress::Report(WorkDoneProgressReport {
                    percentage,
                    ..Default::default()
                }),
            })
            .await;
        };
        if has_begun {
            self.send(WorkDoneProgress::End(Default::default())).await;
        }
        answer
    }

    async fn send(&self, progress: WorkDoneProgress) {
        if let Some(token) = self.token.clone() {
            let value = ProgressParamsValue::WorkDone(progress);
            let params = ProgressParams { token, value };
            self.client.send_notification::<Progress>(params).await;
        }
    }
}
