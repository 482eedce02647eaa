//! A temporary folder to run commands in.

use std::fs;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use expect_test::Expect;
use tempfile::TempDir;

pub const APLAN: &str = env!("CARGO_BIN_EXE_aplan");

pub struct Folder(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// `None` after a crash.
    pub status: Option<i32>,
    pub out: Vec<u8>,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        // Keeps out any settings from above.
        folder.write("aplan.toml", "");
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.with_file_name("")).expect("a folder");
        fs::write(path, bytes).expect("a file");
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("a file")
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// `words` are split at blanks, but all after `-e` is one.
    pub fn run(&self, words: &str) -> Run {
        self.pipe(words, "")
    }

    pub fn pipe(&self, words: &str, input: impl AsRef<[u8]>) -> Run {
        let mut stdin = tempfile::tempfile().expect("a temporary file");
        (stdin
            .write_all(input.as_ref())
            .and_then(|()| stdin.rewind()))
        .expect("room to write");
        let (words, source) = words.split_at(words.find(" -e ").unwrap_or(words.len()));
        let source = source
            .trim_start()
            .splitn(2, ' ')
            .filter(|it| !it.is_empty());
        Run::of(
            self.command(APLAN)
                .args(words.split(' '))
                .args(source)
                .stdin(stdin),
        )
    }

    /// Each command, what it prints, and its status unless that is 0.
    pub fn check(&self, commands: &[&str], expected: Expect) {
        expected.assert_eq(&self.transcript(commands));
    }

    /// As [`Self::check`], for output with paths in it, which Windows writes with backslashes.
    pub fn check_with_paths(&self, commands: &[&str], expected: Expect) {
        expected.assert_eq(
            &self
                .transcript(commands)
                .replace(std::path::MAIN_SEPARATOR, "/"),
        );
    }

    fn transcript(&self, commands: &[&str]) -> String {
        let transcript = |words: &&str| {
            let run = self.run(words);
            let status = run.status.expect("no crash");
            let status = if status == 0 {
                String::new()
            } else {
                format!("[{status}]\n")
            };
            format!("$ {words}\n{}{}{status}", run.text(), run.err)
        };
        let all: String = commands.iter().map(transcript).collect();
        // Each system has its own words for a missing file.
        let missing = io::Error::from_raw_os_error(2).to_string();
        let all = all.replace(&missing, "No such file or directory (os error 2)");
        all.replace(&*self.path("").to_string_lossy(), "")
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the command starts");
        Self {
            status: output.status.code(),
            out: output.stdout,
            err: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.out).into()
    }
}
