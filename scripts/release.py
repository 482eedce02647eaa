"""Builds what a release holds for one target: an archive, a .vsix and a wheel, with checksums.

Needs Rust with that target, Node.js, and the packages in requirements.txt beside this file.
"""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

import licences

ROOT = Path(__file__).resolve().parent.parent
EXTENSION = ROOT / "editors" / "vscode"
THIRD_PARTY = "LICENSE-THIRD-PARTY.txt"

# Rust's name for each target, and VS Code's.
PLATFORMS = {
    "x86_64-pc-windows-msvc": "win32-x64",
    "x86_64-pc-windows-gnu": "win32-x64",
    "aarch64-pc-windows-msvc": "win32-arm64",
    "x86_64-apple-darwin": "darwin-x64",
    "aarch64-apple-darwin": "darwin-arm64",
    "x86_64-unknown-linux-gnu": "linux-x64",
    "aarch64-unknown-linux-gnu": "linux-arm64",
}


def run(program: str, *arguments: str | Path, cwd: Path, **variables: str) -> None:
    # On Windows npm is npm.cmd, which only a search of PATH finds.
    path = shutil.which(program) or sys.exit(f"error: {program} is not on PATH")
    status = subprocess.call([path, *arguments], cwd=cwd, env=os.environ | variables)
    if status != 0:
        sys.exit(f"error: {program} failed with status {status}")


def read_version() -> str:
    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))
    version: str = manifest["workspace"]["package"]["version"]
    extension = json.loads((EXTENSION / "package.json").read_text("utf-8"))["version"]
    if extension != version:
        sys.exit(f"error: Cargo.toml has version {version}, but package.json has {extension}")
    return version


def write_third_party_licences(target: str) -> None:
    """Where maturin and vsce look for them."""
    crates = list(licences.crates(ROOT, target))
    (ROOT / THIRD_PARTY).write_text(licences.notice(crates), "utf-8")
    bundled = [*crates, *licences.node_packages(EXTENSION)]
    (EXTENSION / THIRD_PARTY).write_text(licences.notice(bundled), "utf-8")


def build_wheel(target: str, profile: str, out: Path) -> Path:
    options = ["--locked", "--target", target, "--profile", profile]
    if "linux" in target:
        # Zig links against glibc 2.17, so that the binary runs on older systems than this one.
        options += ["--zig", "--compatibility", "manylinux2014"]
    run("maturin", "build", *options, "--out", out, cwd=ROOT)
    [wheel] = out.glob("*.whl")
    return wheel


def extract_binary(wheel: Path, folder: Path) -> Path:
    with zipfile.ZipFile(wheel) as contents:
        [member] = (name for name in contents.namelist() if ".data/scripts/" in name)
        binary = folder / Path(member).name
        binary.write_bytes(contents.read(member))
    binary.chmod(0o755)
    return binary


def build_archive(folder: Path, target: str, out: Path) -> None:
    for name in ["LICENSE", THIRD_PARTY]:
        shutil.copy(ROOT / name, folder)
    kind = "zip" if "windows" in target else "gztar"
    shutil.make_archive(str(out / folder.name), kind, folder.parent, folder.name)


def build_extension(binary: Path, target: str, out: Path) -> None:
    options = ["--target", PLATFORMS[target], "--out", str(out)]
    run("npm", "run", "package", "--", *options, cwd=EXTENSION, APLAN_BINARY=str(binary))


def write_checksum(file: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    digest = hashlib.sha256(file.read_bytes()).hexdigest()
    file.with_name(f"{file.name}.sha256").write_text(f"{digest}  {file.name}\n", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=PLATFORMS)
    parser.add_argument("--profile", default="release", help="Cargo's profile (default: release)")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="(default: dist)")
    arguments = parser.parse_args()
    target: str = arguments.target

    run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", cwd=EXTENSION)
    write_third_party_licences(target)
    with tempfile.TemporaryDirectory() as scratch:
        built, folder = Path(scratch, "built"), Path(scratch, f"aplan-{read_version()}-{target}")
        folder.mkdir()
        # All three packages hold the one binary that maturin builds.
        binary = extract_binary(build_wheel(target, arguments.profile, built), folder)
        build_archive(folder, target, built)
        build_extension(binary, target, built)
        for file in sorted(built.iterdir()):
            write_checksum(file)
            print(arguments.out / file.name)
        shutil.copytree(built, arguments.out, dirs_exist_ok=True)


if __name__ == "__main__":
    main()
