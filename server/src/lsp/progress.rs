//! Shows how far the first reading of the project has come.

use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::Progress as Notice;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

#[derive(Clone, Copy, Default)]
struct Stage {
    /// Counts the readings that have begun, so that a short one is not missed.
    round: u32,
    /// How many files are done, and how many there are. `None` between readings.
    files: Option<(usize, usize)>,
}

/// Reports go through a task of their own, since an editor may be slow to accept them.
pub(super) struct Progress(watch::Sender<Stage>);

impl Progress {
    pub fn new(client: Client, is_shown: bool) -> Self {
        let (sender, stages) = watch::channel(Stage::default());
        if is_shown {
            tokio::spawn(show(client, stages));
        }
        Self(sender)
    }

    pub fn report(&self, done: usize, total: usize) {
        self.0.send_modify(|stage| {
            stage.round += u32::from(stage.files.replace((done, total)).is_none());
        });
    }

    pub fn end(&self) {
        self.0.send_modify(|stage| stage.files = None);
    }
}

async fn show(client: Client, mut stages: watch::Receiver<Stage>) {
    let mut round = 0;
    while let Ok(stage) = stages
        .wait_for(|stage| stage.round > round)
        .await
        .map(|stage| *stage)
    {
        round = stage.round;
        let token = NumberOrString::String(format!("aplan/reading/{round}"));
        let params = WorkDoneProgressCreateParams {
            token: token.clone(),
        };
        if client
            .send_request::<WorkDoneProgressCreate>(params)
            .await
            .is_err()
        {
            return;
        }
        let send = |progress| {
            let (token, value) = (token.clone(), ProgressParamsValue::WorkDone(progress));
            client.send_notification::<Notice>(ProgressParams { token, value })
        };
        let begin = WorkDoneProgressBegin {
            title: "Reading the APL files".into(),
            percentage: Some(0),
            ..Default::default()
        };
        send(WorkDoneProgress::Begin(begin)).await;
        let mut shown = 0;
        loop {
            let Some((done, total)) = stages.borrow_and_update().files else {
                break;
            };
            let percentage = (100 * done / total.max(1)) as u32;
            if percentage > shown {
                shown = percentage;
                let report = WorkDoneProgressReport {
                    message: Some(format!("{done} of {total}")),
                    percentage: Some(percentage),
                    ..Default::default()
                };
                send(WorkDoneProgress::Report(report)).await;
            }
            if stages.changed().await.is_err() {
                return;
            }
        }
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
    }
}
