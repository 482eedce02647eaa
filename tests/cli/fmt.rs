use expect_test::expect;

use crate::files::utf16;
use crate::folder::Folder;

const UNTIDY: &str = "[\n      1 2\n3   4\n]\n";
const TIDY: &str = "[\n 1 2\n 3 4\n]\n";

#[test]
fn check_lists_what_would_change() {
    let folder = Folder::with(&[("a.apla", UNTIDY), ("b.apla", TIDY), ("c.json", UNTIDY)]);
    let commands = ["fmt --check .", "fmt .", "fmt --check .", "fmt c.json"];
    folder.check(
        &commands,
        expect![[r#"
        $ fmt --check .
        a.apla
        Would change 1 of 2 files.
        [1]
        $ fmt .
        Changed 1 of 2 files.
        $ fmt --check .
        Would change 0 of 2 files.
        $ fmt c.json
        error: c.json: this is not an APL file, by its extension
        [2]
    "#]],
    );
    assert_eq!(folder.read("a.apla"), TIDY.as_bytes());
    assert_eq!(folder.read("c.json"), UNTIDY.as_bytes());
}

#[test]
fn encoding_mark_and_line_ends_are_kept() {
    let forms: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
        |text| utf16(&text.replace('\n', "\r"), u16::to_be_bytes),
    ];
    let folder = Folder::with(&[]);
    for saved in forms {
        folder.write("a.apla", saved(UNTIDY));
        folder.run("fmt a.apla");
        assert_eq!(folder.read("a.apla"), saved(TIDY));
        assert_eq!(folder.pipe("fmt -", saved(UNTIDY)).out, saved(TIDY));
    }
}

#[test]
fn a_literal_with_an_error_is_reported_and_left() {
    let broken = "(a:1\n     2)\n";
    let run = Folder::with(&[]).pipe("fmt -", format!("{broken}{UNTIDY}"));
    assert_eq!(
        (run.status, run.text()),
        (Some(1), format!("{broken}{TIDY}"))
    );
    assert!(run.err.contains("line 2, column 6"), "{run:?}");
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;
    use crate::folder::{APLAN, Run};

    #[test]
    #[cfg(target_os = "linux")]
    fn the_access_control_list_is_kept() {
        const ACCESS: &str = "system.posix_acl_access";
        // Linux's format: a version, and then a tag, the rights and a user's id for each entry.
        let list_with = |user: u32| {
            let entry = |(tag, id): (u8, u32)| [[tag, 0, 6, 0], id.to_le_bytes()].concat();
            let entries = [(1, !0), (2, user), (4, !0), (16, !0), (32, !0)].map(entry);
            [vec![2, 0, 0, 0], entries.concat()].concat()
        };
        let folder = Folder::with(&[("shared.apla", UNTIDY), ("private.apla", UNTIDY)]);
        let (shared, private) = (folder.path("shared.apla"), folder.path("private.apla"));
        xattr::set(&shared, ACCESS, &list_with(1234)).unwrap();
        xattr::set(
            folder.path(""),
            "system.posix_acl_default",
            &list_with(5678),
        )
        .unwrap();
        assert_eq!(folder.run("fmt .").err, "Changed 2 of 2 files.\n");
        assert_eq!(xattr::get(shared, ACCESS).unwrap(), Some(list_with(1234)));
        assert_eq!(xattr::get(private, ACCESS).unwrap(), None);
    }

    #[test]
    fn links_and_permissions_are_kept() {
        let folder = Folder::with(&[("real/a.apla", UNTIDY), ("locked.apla", UNTIDY)]);
        let (real, link) = (folder.path("real/a.apla"), folder.path("link.apla"));
        symlink("real/a.apla", &link).unwrap();
        fs::set_permissions(&real, Permissions::from_mode(0o751)).unwrap();
        fs::set_permissions(folder.path("locked.apla"), Permissions::from_mode(0o444)).unwrap();
        folder.check(
            &["fmt locked.apla link.apla"],
            expect![[r#"
            $ fmt locked.apla link.apla
            error: locked.apla: left as it was: the file is read-only
            Changed 1 of 1 file.
            [2]
        "#]],
        );
        assert!(link.is_symlink());
        assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o751);
        assert_eq!(folder.read("real/a.apla"), TIDY.as_bytes());
        assert_eq!(folder.read("locked.apla"), UNTIDY.as_bytes());
    }

    #[test]
    fn a_failed_write_leaves_the_original_and_no_temporary_file() {
        let text = UNTIDY.repeat(1000);
        let folder = Folder::with(&[("only/a.apl", &text)]);
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt only";
        let run = Run::of(folder.command("sh").args(["-c", script, APLAN]));
        assert_eq!(run.status, Some(2), "{run:?}");
        assert_eq!(folder.read("only/a.apl"), text.as_bytes());
        assert_eq!(fs::read_dir(folder.path("only")).unwrap().count(), 1);
    }
}
