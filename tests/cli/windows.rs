//! What only Windows does: names in any case, drives and shares, and files held open.

use std::fs::{self, OpenOptions};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;

use expect_test::expect;

use crate::folder::{APLAN, Folder, Run};

const UNTIDY: &str = "[\r\n      1 2\r\n3   4\r\n]\r\n";
const TIDY: &str = "[\r\n 1 2\r\n 3 4\r\n]\r\n";

fn names_in(folder: &Path) -> Vec<String> {
    let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into();
    let entries = folder.read_dir().expect("a folder");
    let mut names = Vec::from_iter(entries.flatten().map(name));
    names.sort();
    names
}

#[test]
fn a_name_in_another_case_is_the_same_file() {
    let folder = Folder::with(&[
        ("aplan.toml", "exclude = ['/Old']"),
        ("Old/Bad.apla", "("),
        ("App/Codes.apla", "1 2"),
        ("App/Run.aplf", "r←Run\r\nr←Codes+##.App.Codes"),
    ]);
    let commands = [
        r"check app\RUN.aplf APP\run.aplf app old\bad.apla",
        r"show app\run.aplf",
        r"check app\c*.APLA",
    ];
    folder.check(
        &commands,
        expect![[r#"
            $ check app\RUN.aplf APP\run.aplf app old\bad.apla
            Checked 2 files: 0 errors, 0 warnings.
            $ show app\run.aplf
            2 4
            $ check app\c*.APLA
            Checked 1 file: 0 errors, 0 warnings.
        "#]],
    );
    let mut command = folder.command(APLAN);
    let run = Run::of(command.arg("check").current_dir(folder.path("APP")));
    assert_eq!(run.err, "Checked 2 files: 0 errors, 0 warnings.\n");
}

#[test]
fn a_path_may_have_its_drive_in_either_case_and_either_slash() {
    let folder = Folder::with(&[("N.apla", "1 2"), ("a.apl", "N+1")]);
    let path = folder.path("a.apl").to_string_lossy().into_owned();
    let (drive, rest) = path.split_at(1);
    for path in [
        drive.to_lowercase() + rest,
        drive.to_uppercase() + &rest.replace('\\', "/"),
        format!(r"\\?\{path}"),
        format!(r"\\?\{path}").replace("a.apl", "*.apl"),
    ] {
        let run = Run::of(folder.command(APLAN).args(["show", &path]));
        assert_eq!(run.text(), "2 3\n", "{path}: {}", run.err);
    }
}

#[test]
fn fmt_keeps_the_case_of_a_name_and_leaves_nothing_beside_it() {
    let folder = Folder::with(&[("only/Table.apla", UNTIDY)]);
    let run = folder.run("fmt only/TABLE.APLA only/table.apla");
    assert_eq!(run.err, "Changed 1 of 1 file.\n");
    assert_eq!(folder.read("only/Table.apla"), TIDY.as_bytes());
    assert_eq!(names_in(&folder.path("only")), ["Table.apla"]);
}

#[test]
fn fmt_leaves_a_file_that_is_read_only_or_held_open() {
    const SHARE_READ_AND_WRITE: u32 = 3;
    let folder = Folder::with(&[("only/held.apla", UNTIDY), ("only/locked.apla", UNTIDY)]);
    let locked = folder.path("only/locked.apla");
    let mut permissions = locked.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    let mut options = OpenOptions::new();
    let options = options.read(true).share_mode(SHARE_READ_AND_WRITE);
    let _held = options.open(folder.path("only/held.apla")).unwrap();

    let run = folder.run("fmt only");
    assert_eq!(run.status, Some(2));
    assert_eq!(run.err.matches("left as it was").count(), 2, "{}", run.err);
    assert_eq!(folder.read("only/held.apla"), UNTIDY.as_bytes());
    assert_eq!(folder.read("only/locked.apla"), UNTIDY.as_bytes());
    assert_eq!(names_in(&folder.path("only")), ["held.apla", "locked.apla"]);
}

#[test]
#[ignore = "needs a writable network share, named by APLAN_TEST_SHARE"]
fn files_may_be_on_a_network_share() {
    let share = tempfile::tempdir_in(std::env::var("APLAN_TEST_SHARE").unwrap()).unwrap();
    fs::write(share.path().join("a.apla"), UNTIDY).unwrap();
    let mut command = Folder::with(&[]).command(APLAN);
    let pattern = share.path().join("*.apla");
    let run = Run::of(command.current_dir("/").arg("fmt").arg(pattern));
    assert_eq!(run.err, "Changed 1 of 1 file.\n");
    assert_eq!(
        fs::read_to_string(share.path().join("a.apla")).unwrap(),
        TIDY
    );
}
