//! A sample as code. Its expression is read as a text of its own, which is in the same folder and
//! the same scripts as its comment, so its names mean what they would to a caller there.

use std::sync::Arc;

use aplan_eval::{Budget, SampleRun, System, Trace, trace_watching};
use aplan_grammar::{FileKind, Sample, Source, Span, spans_touch};

use super::Run;
use crate::Analysis;
use crate::project::host::ProjectHost;

pub(crate) struct SampleCode {
    pub analysis: Analysis,
    pub embedding: Arc<Embedding>,
}

/// Ties the text that is made for a sample to the comment that it comes from.
pub(crate) struct Embedding {
    pub document: Analysis,
    /// Where the expression is in that text, and where it starts in the document.
    pub code: Span,
    written_at: usize,
}

impl std::ops::Deref for SampleCode {
    type Target = Embedding;

    fn deref(&self) -> &Embedding {
        &self.embedding
    }
}

impl Embedding {
    /// The offset of the code for one in the document's comment.
    pub fn inner(&self, offset: usize) -> usize {
        (offset.saturating_sub(self.written_at) + self.code.start).min(self.code.end)
    }

    /// The place in the document's comment for a span of the code.
    pub fn outer(&self, span: &Span) -> Span {
        let place = |offset: usize| {
            offset.clamp(self.code.start, self.code.end) - self.code.start + self.written_at
        };
        place(span.start)..place(span.end)
    }
}

impl Analysis {
    /// The samples that have an expression.
    pub(crate) fn samples(&self) -> &[Sample] {
        self.samples.get_or_init(|| {
            let all = Sample::all(&self.tree)
                .into_iter()
                .filter(|_| self.is_dyalog() && self.embedding.is_none());
            all.filter(|sample| !sample.expression.is_empty()).collect()
        })
    }

    /// The sample whose expression has `offset`, or ends there.
    pub(crate) fn sample_at(&self, offset: usize) -> Option<Sample> {
        let sample = Sample::at(&self.tree, offset)
            .filter(|_| self.is_dyalog() && self.embedding.is_none())?;
        (sample.expression.start <= offset).then_some(sample)
    }

    /// The code of each sample in `span` that has `word`.
    pub(crate) fn samples_with(&self, word: &str, span: &Span) -> Vec<SampleCode> {
        let samples = self
            .samples()
            .iter()
            .filter(|it| spans_touch(&it.comment, span));
        let has_word = |it: &&Sample| {
            self.tree
                .reader()
                .text(it.expression.clone())
                .contains(word)
        };
        Vec::from_iter(samples.filter(has_word).map(|it| self.sample_code(it)))
    }

    /// The code of the sample at `offset`, and that offset there.
    pub(crate) fn code_of_sample_at(&self, offset: usize) -> Option<(SampleCode, usize)> {
        let sample = self.sample_at(offset)?;
        let code = self.with_whole_project().sample_code(&sample);
        let offset = code.inner(offset);
        Some((code, offset))
    }

    pub(crate) fn sample_code(&self, sample: &Sample) -> SampleCode {
        let (scripts, reader) = (
            self.names().script_at(sample.comment.start).names,
            self.tree.reader(),
        );
        let opening = scripts.iter().map(|name| format!(":Namespace {name}\n"));
        let earlier = self
            .samples_leading_to(sample)
            .map(|it| reader.text(it.expression.clone()));
        let assignments = earlier
            .filter(|code| code.contains('←'))
            .map(|code| format!("{code}\n"));
        let (before, expression) = (
            String::from_iter(opening.chain(assignments)),
            reader.text(sample.expression.clone()),
        );
        let text = format!(
            "{before}{expression}{}",
            "\n:EndNamespace".repeat(scripts.len())
        );
        let embedding = Embedding {
            document: self.clone(),
            code: before.len()..before.len() + expression.len(),
            written_at: sample.expression.start,
        };
        let embedding = Arc::new(embedding);
        SampleCode {
            analysis: self.in_place(&Source::new(&text, FileKind::Statements), embedding.clone()),
            embedding,
        }
    }

    /// The samples above `sample` with no code between, whose names it can use.
    fn samples_leading_to(&self, sample: &Sample) -> impl Iterator<Item = &Sample> {
        let above = self
            .samples()
            .partition_point(|it| it.comment.start < sample.comment.start);
        let (above, text) = (&self.samples()[..above], self.tree.text());
        let is_comment =
            |line: usize| text.line(line).chars().find(|it| !it.is_whitespace()) == Some('⍝');
        let own = text.byte_to_line(sample.comment.start);
        let first = own - (0..own).rev().take_while(|line| is_comment(*line)).count();
        above[above.partition_point(|it| it.comment.start < text.line_to_byte(first))..].iter()
    }

    /// The function that `sample` is in or above. Without one, the span is empty and at the comment.
    pub(crate) fn subject_of(&self, sample: &Sample) -> Span {
        let start = sample.comment.start;
        let line = |offset| self.tree.text().byte_to_line(offset);
        let mut units = self.snapshot().file.units();
        let next = units.find(|(span, _)| span.end > start || line(span.end) == line(start));
        let function = next.filter(|(_, unit)| unit.declared().any(|it| it.kind().is_code()));
        function.map_or(start..start, |(span, _)| span)
    }

    pub(super) fn sample_run(&self, sample: &Sample, host: &ProjectHost) -> SampleRun {
        let SampleCode {
            analysis,
            embedding,
        } = self.sample_code(sample);
        let is_in_script = !self
            .names()
            .script_at(sample.comment.start)
            .names
            .is_empty();
        SampleRun {
            follows_statements: self.snapshot().file.info.is_standalone && !is_in_script,
            file: host.add_text(analysis),
            code: embedding.code.clone(),
            written_at: embedding.written_at,
            subject: self.subject_of(sample),
        }
    }

    /// The trace of `run` with this `budget` and these defaults, apart from any chosen call or cached
    /// result. That of a sample has what it prints, and its spans are those of its [`SampleCode`].
    pub(crate) fn trace_afresh(&self, run: &Run, system: System, budget: Budget) -> Trace {
        let host = ProjectHost::new(self, false);
        let Some((traced, _)) = self.prepare(run, &host) else {
            return Trace::default();
        };
        trace_watching(&self.tree, traced, system, Some(&host), budget, None)
    }
}
