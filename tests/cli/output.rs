//! `convert --output`.

use expect_test::expect;

use crate::folder::Folder;

#[test]
fn the_file_is_utf_8_whether_it_is_new_or_replaced() {
    let folder = Folder::with(&[("a.json", "-5"), ("Old.apla", "'a longer text'")]);
    for name in ["New.apla", "Old.apla"] {
        let run = folder.run(&format!("convert --to aplan a.json --output {name}"));
        assert_eq!((run.status, run.text()), (Some(0), String::new()));
        assert_eq!(folder.read(name), "¯5\n".as_bytes());
    }
    let run = folder.run("convert --to aplan a.json --output -");
    assert_eq!(run.text(), "¯5\n");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let source = "1+1 ⍝ two";
    let folder = Folder::with(&[("a.apla", source), ("z.apla", "1J2"), ("sub/old.json", "0")]);
    let commands = [
        "convert --to json z.apla --output sub/old.json",
        "convert --to json z.apla --output sub/new.json",
        "convert --to aplan a.apla --output ./a.apla",
        "convert --to json a.apla --output sub",
        "convert --to json a.apla --output missing/a.json",
    ];
    folder.check(
        &commands,
        expect![[r#"
            $ convert --to json z.apla --output sub/old.json
            error: z.apla: the value is a complex number, which JSON cannot hold
            [1]
            $ convert --to json z.apla --output sub/new.json
            error: z.apla: the value is a complex number, which JSON cannot hold
            [1]
            $ convert --to aplan a.apla --output ./a.apla
            error: ./a.apla: this is the input, which would be lost
            [2]
            $ convert --to json a.apla --output sub
            error: sub: not written: only a regular file can be replaced
            [2]
            $ convert --to json a.apla --output missing/a.json
            error: missing/a.json: not written: its folder does not exist
            [2]
        "#]],
    );
    assert_eq!(folder.read("a.apla"), source.as_bytes());
    assert_eq!(folder.read("sub/old.json"), b"0");
    assert_eq!(folder.path("sub").read_dir().unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_new_file_has_the_usual_permissions() {
    let folder = Folder::with(&[("a.json", "1")]);
    folder.run("convert --to aplan a.json --output a.apla");
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("a.apla"), permissions("a.json"));
}
