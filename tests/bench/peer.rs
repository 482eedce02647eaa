//! Installs VS Code's JSON server in the user's cache folder.

use std::process::{Command, Stdio};
use std::{fs, io};

use crate::editor::Server;
use crate::figures::cache_folder;

const PACKAGE: &str = "vscode-langservers-extracted";
const VERSION: &str = "4.10.0";

pub fn json_server() -> io::Result<Server> {
    let folder = cache_folder(&format!("{PACKAGE}-{VERSION}"))?;
    let script = folder.join(format!(
        "node_modules/{PACKAGE}/bin/vscode-json-language-server"
    ));
    if !script.exists() {
        eprintln!("Installing {PACKAGE} in {}", folder.display());
        fs::create_dir_all(&folder)?;
        let installed = Command::new("npm")
            .args([
                "install",
                "--ignore-scripts",
                "--no-audit",
                "--no-fund",
                "--prefix",
            ])
            .arg(&folder)
            .arg(format!("{PACKAGE}@{VERSION}"))
            .stdout(Stdio::null())
            .status();
        if !installed.is_ok_and(|status| status.success()) {
            let advice = "npm could not install the JSON server: `--json-up-to 0kB` leaves it out";
            return Err(io::Error::other(advice));
        }
    }
    Ok(Server::Json(script))
}
