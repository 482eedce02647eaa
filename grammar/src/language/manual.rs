//! What a user should know of a built-in word. That of each system name is in its table.

use super::control_words::{Keyword, StructureKind};

pub(super) const SITE: &str = "https://docs.dyalog.com/20.0";

pub struct Manual {
    /// A line for each form. Braces mark what is optional, or a shy result.
    pub syntax: &'static str,
    /// Backticks mark code.
    pub summary: String,
    /// The web address of its page in Dyalog's manual.
    pub address: String,
}

impl Manual {
    pub(super) fn of_system_name(page: &str, syntax: &'static str, summary: String) -> Self {
        Self {
            syntax,
            summary,
            address: format!("{SITE}/language-reference-guide/system-functions/{page}/"),
        }
    }

    fn of_control_word((page, syntax, summary): Entry) -> Self {
        // Only the pages on object-oriented programming have names of several words.
        let chapter = match page.contains('-') && !page.starts_with("class-declaration") {
            true => "object-oriented-programming",
            false => {
                "defined-functions-and-operators/traditional-functions-and-operators/control-structures"
            }
        };
        Self {
            syntax,
            summary: summary.into(),
            address: format!("{SITE}/programming-reference-guide/{chapter}/{page}/"),
        }
    }
}

/// The page, the syntax and the summary.
type Entry = (&'static str, &'static str, &'static str);

impl Keyword {
    pub fn manual(self) -> Manual {
        Manual::of_control_word(self.entry())
    }

    #[rustfmt::skip]
    fn entry(self) -> Entry {
        let within = |kind: StructureKind, summary| (kind.entry().0, kind.entry().1, summary);
        match self {
            Self::Opens(kind) => kind.entry(),
            Self::Ends(Some(kind)) => within(kind, "Ends the structure. `:End` alone does the same."),
            Self::Ends(None) => ("if", ":End", "Ends the innermost open structure, of whatever kind."),
            Self::Until => within(StructureKind::Repeat, "Ends a `:Repeat` or `:While` loop, which runs again if the condition is 0."),
            Self::Else => within(StructureKind::If, "Starts what runs if no earlier branch did. In `:Trap` it handles the other errors, and in `:Hold` it runs if the tokens are taken."),
            Self::ElseIf => within(StructureKind::If, "Starts what runs if this condition is 1 and all those before it were 0."),
            Self::Case => within(StructureKind::Select, "Starts what runs if the selected value matches this one. In `:Trap`, the value is an error number."),
            Self::CaseList => within(StructureKind::Select, "Starts what runs if the selected value matches any item of this list."),
            Self::AndIf => ("if", ":If condition\n:AndIf condition", "Adds a condition, which is tested only if those before it are 1. It does not mix with `:OrIf`."),
            Self::OrIf => ("if", ":If condition\n:OrIf condition", "Adds a condition, which is tested only if those before it are 0. It does not mix with `:AndIf`."),
            Self::GoTo => ("goto", ":GoTo label", "Goes on at that line, as `→` does."),
            Self::Return => ("return", ":Return", "Leaves the function at once, as `→0` does. It takes no value: assign the result first."),
            Self::Leave => ("leave", ":Leave", "Leaves the innermost loop."),
            Self::Continue => ("continue", ":Continue", "Goes on to the next turn of the innermost loop."),
            Self::Access => ("class-declaration-statements/access", ":Access {Public|Private} {Instance|Shared} {Override|Overridable}", "Says who may use a member, and whether it belongs to each instance or to the class. The default is private to an instance."),
            Self::Attribute => ("class-declaration-statements/attribute", ":Attribute name {arguments}", "Attaches a .NET attribute to a class or a method."),
            Self::Field => ("field-statement", ":Field {Public|Private} {Instance|Shared} {ReadOnly} name{←value}", "Declares a variable of a class. By default it is private, and each instance has its own."),
            Self::Implements => ("class-declaration-statements/implements", ":Implements Constructor {:Base argument}\n:Implements Destructor\n:Implements Method interface.name\n:Implements Trigger names", "Gives the function a role, so that the interpreter calls it by itself."),
            Self::Include => ("including-namespaces-in-classes/including-namespaces-in-classes", ":Include namespace", "Brings the functions and operators of a namespace into this script."),
            Self::Require => ("including-script-files", ":Require file://path", "Has another file loaded before this one."),
            Self::Signature => ("signature", ":Signature {type←}name {type {argument},…}", "Gives the name and the types under which .NET sees a method."),
            Self::Using => ("using", ":Using {namespace}{,assembly}", "Adds a place where .NET types are looked for, as `⎕USING` does."),
        }
    }
}

impl StructureKind {
    #[rustfmt::skip]
    fn entry(self) -> Entry {
        match self {
            Self::If => ("if", ":If condition\n{:ElseIf condition}\n{:Else}\n:EndIf", "Runs its lines if the condition is 1. A condition must be a single 0 or 1."),
            Self::While => ("while", ":While condition\n:EndWhile", "Runs its lines for as long as the condition is 1, which is tested before each turn."),
            Self::Repeat => ("repeat", ":Repeat\n:Until condition\n\n:Repeat\n:EndRepeat", "Runs its lines at least once, and again until the condition is 1. With `:EndRepeat` it goes on until it is left."),
            Self::For => ("for", ":For names :In array\n:For names :InEach arrays\n:EndFor", "Runs its lines once for each item. The names are not made local by this."),
            Self::Select => ("select", ":Select value\n:Case value\n:CaseList values\n{:Else}\n:EndSelect", "Runs the first branch whose value matches, as by `≡`."),
            Self::With => ("with", ":With namespace\n:EndWith", "Runs its lines in that namespace. The function's local names stay in sight."),
            Self::Trap => ("trap", ":Trap numbers\n{:Case number}\n{:Else}\n:EndTrap", "Catches those errors in its lines and in what they call. Number 0 is every error, and 1000 every interrupt."),
            Self::Hold => ("hold", ":Hold tokens\n{:Else}\n:EndHold", "Waits until no other thread holds any of these strings, and holds them while its lines run."),
            Self::Disposable => ("disposable", ":Disposable objects\n:EndDisposable", "Disposes of these .NET objects when its lines are left, in whatever way."),
            Self::Section => ("section", ":Section {title}\n:EndSection", "Groups lines for the reader and for folding. It changes nothing when the code runs."),
            Self::Namespace => ("namespace", ":Namespace {name}\n:EndNamespace", "Defines a namespace by a script. Its statements run once, when the script is loaded."),
            Self::Class => ("class", ":Class {name} {: base} {,interface…}\n:EndClass", "Defines a class, of which `⎕NEW` makes instances. It inherits the public members of its base."),
            Self::Interface => ("interface", ":Interface name\n:EndInterface", "Lists the methods and properties that a class must have to implement it."),
            Self::Property => ("property-section/property-section", ":Property {Simple|Numbered|Keyed} {Default} names\n:EndProperty", "Declares a member that is used like a variable, and is served by the functions `Get` and `Set` inside."),
        }
    }
}

/// For one of the [second words](Keyword::second_words), without its colon.
#[rustfmt::skip]
pub fn manual_of_second_word(word: &str) -> Option<Manual> {
    Some(Manual::of_control_word(match &*word.to_ascii_lowercase() {
        "in" => ("for", ":For names :In array", "Each turn takes the next item of the array. Several names share that item out."),
        "ineach" => ("for", ":For a b :InEach as bs", "Each turn gives every name the next item of its own array."),
        "base" => (Keyword::Implements.entry().0, ":Implements Constructor :Base argument", "Calls the constructor of the base class with this argument."),
        _ => return None,
    }))
}
