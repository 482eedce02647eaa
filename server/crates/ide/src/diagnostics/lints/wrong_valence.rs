//! `wrong-valence`: a function gets a left argument that it refuses, or lacks one that it needs.
//!
//! Dyalog signals a SYNTAX ERROR, or a VALUE ERROR where a dfn reads `⍺`. It is often what remains
//! of a change to the function's header.

use aplan_grammar::{Application, Node, Part, Shape, TokenKind, Valence, primitive};
use aplan_semantics::{LeftArgument, SignatureFact};

use super::bound::Statement;
use super::{Context, Lint};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::WrongValence], check);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    context.check_statements(found, rule);
}

fn rule(context: &Context, statement: &Statement, found: &mut Vec<Diagnostic>) {
    for application in statement.expression.applications() {
        let function = application.function;
        let is_left = |left| context.has_fact(statement, function, SignatureFact::Left(left));
        let problem = match application.valence {
            Valence::Dyadic if is_left(LeftArgument::Refused) => {
                "takes no left argument, and gets one here"
            }
            Valence::Monadic if is_left(LeftArgument::Required) || is_only_dyadic(function) => {
                "needs a left argument, and gets none here"
            }
            _ => continue,
        };
        if !may_be_operand(application) {
            let message = format!("`{}` {problem}", context.quoted(function));
            found.push(Diagnostic::warning(
                Code::WrongValence,
                function.span(),
                message,
            ));
        }
    }
}

fn is_only_dyadic(function: Node) -> bool {
    let Some(TokenKind::Glyph(glyph)) = function.word().and_then(Part::kind) else {
        return false;
    };
    primitive(glyph).is_some_and(|known| known.monadic().is_none() && known.dyadic().is_some())
}

/// In `f Unknown x`, a name from outside the project may be an operator that takes `f`.
pub(super) fn may_be_operand(application: Application) -> bool {
    let Shape::Call { right, .. } = application.site.shape() else {
        return false;
    };
    let leftmost = std::iter::successors(Some(right), |node| match node.shape() {
        Shape::Word | Shape::Member { .. } => None,
        shape => shape.children().first().copied(),
    });
    leftmost.last().is_some_and(|first| {
        first.class().is_none()
            && first.word().is_some_and(|it| it.token().is_some())
            && first.span() != right.span()
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    const CALLEES: &str = "// One.aplf\nr←One y\nr←y\n// Two.aplf\nr←x Two y\nr←x y\n\
        // Any.aplf\nr←{x}Any y\nr←y\n// Add.aplf\nAdd←{\nn←⍺+⍵\nn\n}";

    #[track_caller]
    fn call(statement: &str, marked: &str) {
        let expected = if marked.is_empty() {
            String::new()
        } else {
            format!("wrong-valence {marked}")
        };
        check(
            &format!("// F.aplf\nr←F y\nr←y\n{statement}\n{CALLEES}"),
            &expected,
        );
    }

    #[test]
    fn a_left_argument_that_is_refused() {
        for statement in [
            "r←1 One y",
            "r←y One¨y",
            "r←One/y",
            "r←1∘One y",
            "r One←1",
            "r←(⊢One⊢)y",
            "r←{⍺ One ⍵}/y",
        ] {
            call(statement, "One");
        }
        for statement in [
            "r←One y",
            "r←-One y",
            "r←1+∘One y",
            "r←1 Any Any y",
            "r←y.f One y",
        ] {
            call(statement, "");
        }
    }

    #[test]
    fn a_left_argument_that_is_missing() {
        for statement in [
            "r←Two y",
            "r←≢Two¨y",
            "r←≢Two y.size",
            ":If Two⍣2⊢y ⋄ :EndIf",
        ] {
            call(statement, "Two");
        }
        call("r←Add y", "Add");
        call("r←=y", "=");
        for statement in [
            "r←1 Two y",
            "r←Two⍨y",
            "r←Two/y",
            "r←{⍺←⊢ ⋄ ⍺ Two ⍵}y",
            "r←y.f Two y",
        ] {
            call(statement, "");
        }
    }

    #[test]
    fn a_dfn_needs_its_left_argument_only_if_every_call_reads_it() {
        check("// a.apl\nf←{⍺←1 ⋄ ⍺+⍵}\nf 1", "");
        check("// a.apl\nf←{⍵=0:1 ⋄ ⍺+⍵}\nf 0", "");
        check("// a.apl\nf←{6::0 ⋄ ⍺+⍵}\nf 0", "");
        check("// a.apl\nf←{1{⍺+⍵}⍵}\nf 0", "");
        check("// a.apl\nf←{⍺+⍵}\ng←f\nh←{g ⍵}", "wrong-valence g");
    }

    #[test]
    fn a_niladic_function_may_give_a_function() {
        check(
            &format!("// F.aplf\nr←F y\nr←Sum One y\n// Sum.aplf\nr←Sum\nr←+/\n{CALLEES}"),
            "",
        );
    }

    #[test]
    fn a_path_may_mean_something_that_the_project_does_not_have() {
        call("r←#.One.Maker y", "");
        call("#.Two,←y", "");
        let script = "// App.apln\n:Namespace App\n∇r←Run y\nr←y\n∇\n:EndNamespace";
        check(
            &format!("// F.aplf\nr←F y\nr←1 ⎕SE.App.Run y\n{script}"),
            "",
        );
        check(
            &format!("// F.aplf\nr←F y\nr←1 #.App.Run y\n{script}"),
            "wrong-valence #.App.Run",
        );
    }

    #[test]
    fn a_local_of_a_caller_hides_the_function() {
        let caller = "// G.aplf\nG;One\nOne←+\nF 1";
        check(
            &format!("// F.aplf\nr←F y\nr←1 One y\n{caller}\n{CALLEES}"),
            "",
        );
    }
}
