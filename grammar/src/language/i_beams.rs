//! The one table of the services that `⌶` gives, by their numbers.

use super::manual::{Manual, SITE};

use Platforms::{Aix, All, LinuxAndWindows, NetFramework, Unicode64, Unix, Windows};

/// Where a service exists.
#[derive(Clone, Copy)]
enum Platforms {
    All,
    Aix,
    LinuxAndWindows,
    NetFramework,
    Unicode64,
    Unix,
    Windows,
}

impl Platforms {
    fn restriction(self) -> &'static str {
        match self {
            All => "",
            Aix => " It needs AIX.",
            LinuxAndWindows => " It needs Linux or Windows.",
            NetFramework => " It needs the .NET Framework.",
            Unicode64 => " It needs the 64-bit Unicode edition.",
            Unix => " It needs Linux, macOS or AIX.",
            Windows => " It needs Windows.",
        }
    }
}

/// What `number⌶` does, if Dyalog documents it.
pub fn manual_of_i_beam(number: u32) -> Option<Manual> {
    let (_, page, syntax, platforms, summary) = I_BEAMS.iter().find(|row| row.0 == number)?;
    let folder = format!("{SITE}/language-reference-guide/primitive-operators/i-beam/");
    Some(Manual {
        syntax,
        summary: format!("{summary}{}", platforms.restriction()),
        address: match *page {
            "" => folder,
            page => format!("{folder}{page}/"),
        },
    })
}

/// The number, the page in Dyalog's manual, the syntax, the platforms and the summary. A service
/// that was removed has no page.
#[rustfmt::skip]
const I_BEAMS: &[(u32, &str, &str, Platforms, &str)] = &[
    (8, "inverted-table-index-of", "R←X(8⌶)Y", All, "Finds the rows of the inverted table `Y` in the inverted table `X`, as `⍳` does for a matrix."),
    (13, "log-use-of-deprecated-features", "{R}←(13⌶)Y", All, "Chooses which deprecated features are logged when they are used."),
    (43, "monadic-operator-generator", "R←(43⌶)Y", All, "Gives a monadic operator. `43⌶632` gives the one for .NET generics."),
    (85, "execute-expression", "R←X(85⌶)Y", All, "Runs the text `Y` as `⍎` does, and signals error 85 if it gives no result. If `X` is 1, a shy result counts as none."),
    (109, "log-file-for-deprecations", "{R}←{X}(109⌶)Y", All, "Sets or reports the file in which uses of deprecated features are logged."),
    (120, "generate-uuid", "R←(120⌶)Y", All, "Makes a UUID of version `Y`, which is 4 or 7."),
    (127, "overwrite-free-pockets", "R←(127⌶)Y", All, "Overwrites the unused memory of the workspace, so that no secret stays in it."),
    (180, "canonical-representation", "R←(180⌶)Y", All, "Gives the source of a function as `⎕CR` does, and also that of a method of a class."),
    (181, "unsqueezed-type", "R←(181⌶)Y", All, "Gives the type of an array as monadic `⎕DR` does, but does not first store the array more compactly."),
    (200, "syntax-colouring", "R←(200⌶)Y", All, "Gives the syntax colour of each character in the lines of a function."),
    (201, "syntax-colour-tokens", "R←(201⌶)Y", All, "Lists the syntax colours that `200⌶` gives."),
    (219, "compress-decompress-vector-of-short-integers", "R←X(219⌶)Y", All, "Compresses or expands a vector of integers from ¯128 to 127. `X` chooses LZ4, zlib or gzip, and the direction."),
    (220, "serialise-deserialise-array", "R←X(220⌶)Y", All, "Turns any array into a vector of bytes if `X` is 1, and back if `X` is 0."),
    (400, "compiler-control", "R←{X}(400⌶)Y", All, "Compiles functions, and controls the compiler."),
    (600, "disable-traps", "R←(600⌶)Y", All, "Turns all error traps off if `Y` is 1, and on if it is 0. It gives the previous setting."),
    (739, "temporary-directory", "R←(739⌶)Y", All, "Gives the path of the folder for temporary files. `Y` is 0."),
    (819, "", "R←{X}(819⌶)Y", All, "Changes the case of text. Dyalog 20.0 no longer has it: use `⎕C`."),
    (900, "called-monadically", "R←(900⌶)Y", All, "Gives 1 if the nearest tradfn on the stack was called without a left argument, and otherwise 0."),
    (950, "list-loaded-libraries", "R←(950⌶)Y", All, "Lists the libraries that `⎕NA` has loaded."),
    (1010, "set-shell-script-debug-options", "R←{X}(1010⌶)Y", All, "Has a shell script echo or trace its lines as they run."),
    (1111, "number-of-threads", "R←(1111⌶)Y", All, "Sets how many threads work on an array in parallel. With `⍬` it gives the number of processors."),
    (1112, "parallel-execution-threshold", "R←(1112⌶)Y", All, "Sets how many items an array needs before it is worked on in parallel."),
    (1159, "update-function-time-and-user-stamp", "{R}←X(1159⌶)Y", All, "Sets the time and the author that `⎕AT` reports for functions."),
    (1200, "format-datetime", "R←X(1200⌶)Y", All, "Formats the Dyalog date numbers `Y` as text, by the pattern `X`."),
    (1302, "aplcore-parameters", "R←(1302⌶)Y", All, "Sets the name of the aplcore files that a crash leaves, and how many are kept."),
    (1500, "hash-array", "R←{X}(1500⌶)Y", All, "Marks an array to be hashed, so that repeated searches in it are faster."),
    (2000, "memory-manager-statistics", "R←{X}(2000⌶)Y", All, "Reports on the memory of the workspace, and controls how it is allocated."),
    (2002, "specify-workspace-available", "R←(2002⌶)Y", All, "Acts as `⎕WA` does, and sets how much memory stays committed to the workspace."),
    (2007, "disable-global-triggers", "R←(2007⌶)Y", All, "Turns global triggers off if `Y` is 1, and on if it is 0."),
    (2010, "update-datatable", "R←{X}(2010⌶)Y", NetFramework, "Writes a block of rows to a .NET `DataTable`."),
    (2011, "read-datatable", "R←{X}(2011⌶)Y", NetFramework, "Reads a block of rows from a .NET `DataTable`."),
    (2014, "remove-data-binding", "R←(2014⌶)Y", NetFramework, "Ends the data binding of a variable."),
    (2015, "create-data-binding-source", "R←{X}(2015⌶)Y", NetFramework, "Makes a source for WPF data binding."),
    (2016, "create-net-delegate", "R←(2016⌶)Y", NetFramework, "Makes a .NET delegate of a given type."),
    (2017, "identify-net-type", "R←(2017⌶)Y", NetFramework, "Gives the .NET type of a loaded class, from its name."),
    (2022, "flush-session-caption", "R←(2022⌶)Y", Windows, "Brings the caption of the session window up to date."),
    (2023, "close-all-windows", "R←(2023⌶)Y", All, "Closes all windows of the editor and the tracer."),
    (2035, "set-dyalog-pixel-type", "R←(2035⌶)Y", Windows, "Chooses whether GUI coordinates in pixels are scaled or real."),
    (2041, "override-com-default-value", "R←{X}(2041⌶)Y", Windows, "Sets what stands for a COM value that is empty, or that APL cannot represent."),
    (2100, "export-to-memory", "R←(2100⌶)Y", Windows, "Exports the workspace as a .NET assembly in memory."),
    (2101, "close-net-appdomain", "R←(2101⌶)Y", NetFramework, "Closes the current .NET AppDomain."),
    (2250, "verify-net-interface", "R←(2250⌶)Y", All, "Reports whether the .NET interface can be loaded, and which kind it is."),
    (2400, "set-workspace-save-options", "R←(2400⌶)Y", All, "Sets whether saving the workspace clears its traces, stops and monitors."),
    (2401, "expose-root-properties", "R←(2401⌶)Y", All, "Exposes the properties, methods and events of the root object if `Y` is 1, and no more of them if it is 0."),
    (2501, "discard-thread-on-exit", "R←(2501⌶)Y", Windows, "Has this thread, which serves a .NET call, discarded when it ends and not kept for the next call."),
    (2502, "discard-parked-threads", "R←(2502⌶)Y", Windows, "Discards the idle threads that are kept for .NET calls."),
    (2503, "mark-thread-as-uninterruptible", "R←(2503⌶)Y", All, "Sets whether this thread, and the threads that it starts, can be interrupted."),
    (2520, "use-separate-thread-for-net", "R←(2520⌶)Y", NetFramework, "Sets whether the .NET calls of thread 0 run in a system thread of their own."),
    (2704, "continue-autosave", "{R}←(2704⌶)Y", All, "Sets whether Dyalog saves a `CONTINUE` workspace when it is made to exit."),
    (3002, "disable-component-checksum-validation", "{R}←(3002⌶)Y", All, "Sets whether reading a file component verifies its checksum."),
    (3012, "enable-compression-of-large-components", "{R}←(3012⌶)Y", All, "Sets whether file components of more than 2 GB may be compressed."),
    (3500, "send-text-to-ride-embedded-browser", "R←{X}(3500⌶)Y", All, "Shows `Y` in the browser within Ride, under the title `X`."),
    (3501, "connected-to-ride", "R←(3501⌶)Y", All, "Gives 1 if the session runs through Ride, and otherwise 0."),
    (3502, "manage-ride-connections", "R←(3502⌶)Y", All, "Turns connections from Ride on or off, or sets how they are made."),
    (3535, "scan-for-deprecated-files", "R←{X}(3535⌶)Y", All, "Searches a folder for files of deprecated types."),
    (4000, "fork-new-task", "R←(4000⌶)Y", Aix, "Forks the APL process."),
    (4001, "change-user", "R←(4001⌶)Y", Unix, "Changes the user under which the process runs."),
    (4002, "reap-forked-tasks", "R←(4002⌶)Y", Aix, "Collects the forked processes that have ended."),
    (4007, "signal-counts", "R←(4007⌶)Y", Unix, "Counts the signals of each kind that the process has received."),
    (5171, "discard-source-information", "R←(5171⌶)Y", All, "Discards the source text and the file details that the workspace keeps for its code."),
    (5172, "discard-source-code", "R←(5172⌶)Y", All, "Sets whether the source text of a function is discarded when the function is defined."),
    (5176, "list-loaded-files", "R←(5176⌶)Y", All, "Lists the files that objects in the workspace are tied to."),
    (5177, "list-loaded-file-objects", "R←(5177⌶)Y", All, "Lists the objects in the workspace that are tied to files."),
    (5178, "remove-loaded-file-object-info", "R←(5178⌶)Y", All, "Makes the workspace forget which file an object is tied to."),
    (5179, "loaded-file-object-info", "R←(5179⌶)Y", All, "Reports which file the named object is tied to."),
    (5581, "unicode-normalisation", "R←X(5581⌶)Y", All, "Puts text into the Unicode normal form `X`, which is `'C'`, `'D'`, `'KC'` or `'KD'`."),
    (7162, "json-translate-name", "R←X(7162⌶)Y", All, "Turns a JSON name into the APL name that `⎕JSON` gives it if `X` is 0, and back if `X` is 1."),
    (8373, "shell-process-control", "R←{X}(8373⌶)Y", All, "Lists the processes that `⎕SHELL` has started, or sends one a signal."),
    (8415, "singular-value-decomposition", "R←(8415⌶)Y", All, "Gives the singular value decomposition of a matrix."),
    (8659, "list-shared-code-files-attached-names", "{R}←{X}(8659⌶)Y", Unicode64, "Lists the attached shared code files, or the names in one."),
    (8666, "attach-assimilate-detach-shared-code-files", "{R}←{X}(8666⌶)Y", Unicode64, "Attaches shared code files, copies them into the workspace, or detaches them."),
    (8667, "save-shared-code-files", "{R}←{X}(8667⌶)Y", Unicode64, "Saves a shared code file."),
    (16808, "sample-probability-distribution", "R←X(16808⌶)Y", LinuxAndWindows, "Gives random numbers from a named probability distribution, whose parameters are `X`."),
    (50100, "line-count", "R←(50100⌶)Y", All, "Gives the first `Y` items of `⎕LC`."),
];
