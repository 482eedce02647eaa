"""Gathers the licence texts of the libraries that the packages hold, which ask to go with them."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

LICENCE_FILE = re.compile(r"(?i)(un)?licen[cs]e|copying|copyright|notice|thirdpartynotices")
SOURCE_SUFFIXES = {".rs", ".js", ".ts", ".map"}
RULE = "=" * 80


@dataclass
class Library:
    name: str
    version: str
    source: str
    folder: Path
    licence: str | None

    def texts(self) -> list[str]:
        """From every depth, since a crate may carry a C library with a licence of its own."""
        files = [
            file
            for file in sorted(self.folder.rglob("*"))
            if LICENCE_FILE.match(file.name)
            and file.is_file()
            and file.suffix not in SOURCE_SUFFIXES
            and "node_modules" not in file.relative_to(self.folder).parts
        ]
        return [file.read_text("utf-8", errors="replace").strip() for file in files]


def crates(root: Path, target: str) -> Iterator[Library]:
    """Those linked into the binary. Macros and build scripts leave no code of theirs in it."""

    def cargo(command: str) -> str:
        arguments = ["cargo", *command.split(), "--locked"]
        return subprocess.check_output(arguments, cwd=root, encoding="utf-8")

    tree = cargo(f"tree -p aplan --target {target} --edges normal,no-proc-macro --prefix none")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    metadata = json.loads(cargo(f"metadata --format-version 1 --filter-platform {target}"))
    for crate in metadata["packages"]:
        name, version = crate["name"], crate["version"]
        if crate["source"] and (name, f"v{version}") in linked:
            folder = Path(crate["manifest_path"]).parent
            source = crate["repository"] or "a Rust crate"
            yield Library(name, version, source, folder, crate["license"])


def node_packages(extension: Path) -> Iterator[Library]:
    """Those bundled into the extension. They must be installed."""
    locked = json.loads((extension / "package-lock.json").read_text("utf-8"))["packages"]
    for path, package in locked.items():
        if path and not package.get("dev"):
            name = path.rpartition("node_modules/")[2]
            version, licence = package["version"], package.get("license")
            yield Library(name, version, "an npm package", extension / path, licence)


def texts_for(library: Library, libraries: list[Library]) -> list[str]:
    """Some crates leave their text in the repository, where another of its crates may carry it."""
    if texts := library.texts():
        return texts
    if not (library.licence and library.source.startswith("https://")):
        sys.exit(f"error: {library.name} {library.version} has no licence text in {library.folder}")
    for other in libraries:
        if (other.source, other.licence) == (library.source, library.licence) and other.texts():
            return other.texts()
    return [f"The licence is {library.licence}. Its text and copyright are at {library.source}."]


def notice(libraries: list[Library]) -> str:
    """Each text stands once, under all the libraries that have it."""
    owners: dict[str, list[str]] = {}
    for library in libraries:
        for text in dict.fromkeys(texts_for(library, libraries)):
            title = f"{library.name} {library.version} ({library.source})"
            owners.setdefault(text, []).append(title)
    sections = ("\n".join([RULE, *titles, RULE, "", text]) for text, titles in owners.items())
    return "\n\n".join(["aplan holds these libraries, each unchanged.", *sections]) + "\n"
