//! The names that Dyalog and its tools put in a workspace, so that no file defines them.

use aplan_semantics::project::{DOTNET_ROOTS, Key};
use aplan_semantics::summary::path::{Anchor, GlobalPath, Spelling};
use aplan_semantics::{Project, Unit};

/// What SALT adds to the code that it loads.
const FROM_SALT: &str = "SALT_Data SALT_Var_Data";

/// What a user command finds in `##`.
const ABOVE_COMMANDS: &str = "RIU SourceFile THIS WIN";

/// The methods and properties of the Root object.
const OF_ROOT: &str = "APLVersion Caption ChildList ChooseFont Coord CursorObj Data DateToIDN \
    DeleteTypeLib DevCaps EdgeStyle EvaluationDays Event EventList Flush FontList FontObj \
    GetBuildID GetCommandLine GetCommandLineArgs GetEnvironment GetFocus GetFocusObj \
    GetServiceState GetTextSize GreetBitmap HintObj IconObj IDNToDate KeepOnClose LastError \
    ListTypeLibs MethodList NameFromHandle OLEControls OLEServers Posn PrintList PropList \
    RadiusMode SetServiceState ShowSIP Size TCPGetHostID TextSize TipObj Translate Type Wait \
    XRange Yield YRange";

/// What `]DTest`, Provanto and Tester copy into a namespace of tests.
const IN_TESTS: &str = "Assert Because Check Fail FailsIf GoToTidyUp IfNot IsNotElement PassesIf \
    RandomVal TESTSOURCE Try filter halt order quiet timestamp trace verbose ∆Failed ∆InActive \
    ∆Inactive ∆LinuxOnly ∆LinuxOrMacOnly ∆LinuxOrWindowsOnly ∆MacOnly ∆MacOrWindowsOnly \
    ∆NoAcreTests ∆NoBatchTest ∆NotApplicable ∆OK ∆WindowsOnly";

/// What `EWC.Init` defines in the namespace of its caller.
const FROM_EWC: &str = "eDQ eEX eNQ eWC eWG eWN eWS _EWC";

/// Whether the name that `path` ends with is one of these, for code in `unit`.
pub(super) fn is_supplied(project: &Project, unit: &Unit, path: &GlobalPath) -> bool {
    let name = path.name();
    let is_in = |list: &str| list.split(' ').any(|listed| listed == name);
    let is_above = path.spelling == Spelling::Dotted && path.holder_names().is_empty();
    is_in(FROM_SALT)
        || DOTNET_ROOTS.contains(&name)
        || is_above && is_in(ABOVE_COMMANDS)
        || is_in(OF_ROOT)
            && is_above
            && (path.anchor == Anchor::Root || path.start(&unit.file.folder).is_none())
        || is_in(FROM_EWC) && project.has(Key::Mentions("EWC"))
        || is_in(IN_TESTS) && unit.is_test()
}
