//! Signature help.

use aplan_grammar::Span;
use aplan_ide as ide;
use tower_lsp::lsp_types::*;

use crate::lsp::snapshot::View;

pub(in crate::lsp) fn signature_help(
    view: &View,
    file: &ide::Analysis,
    offset: usize,
) -> Option<SignatureHelp> {
    let help = file.signature_help(offset)?;
    let (editor, text) = (&view.editor, help.documentation);
    let documentation = (!text.plain.is_empty()).then(|| match editor.markdown_signatures {
        true => Documentation::MarkupContent(MarkupContent {
            kind: MarkupKind::Markdown,
            value: text.markdown,
        }),
        false => Documentation::String(text.plain),
    });
    let active_parameter = (help.signatures.get(help.active)).map(|it| it.active as u32);
    let signatures = help.signatures.into_iter().map(|signature| {
        let offset = |end: usize| editor.encoding.width(&signature.label[..end]) as u32;
        let parameter = |span: &Span| ParameterInformation {
            label: match editor.label_offsets {
                true => ParameterLabel::LabelOffsets([offset(span.start), offset(span.end)]),
                false => ParameterLabel::Simple(signature.label[span.clone()].into()),
            },
            documentation: None,
        };
        SignatureInformation {
            parameters: Some(signature.parameters.iter().map(parameter).collect()),
            active_parameter: (editor.active_parameters).then_some(signature.active as u32),
            documentation: documentation.clone(),
            label: signature.label,
        }
    });
    Some(SignatureHelp {
        signatures: signatures.collect(),
        active_signature: Some(help.active as u32),
        active_parameter,
    })
}
