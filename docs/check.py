#!/usr/bin/python3
"""Run the code blocks of the README, the guide and the pages of Python and papers, and check the links of every page.

A page's blocks run in order, in an empty Go module with the folder testdata, and must succeed. In a `console` block, the lines
after a `$ command` are what it prints. What a `sh`, `go`, `python` or `r` block prints is compared with
the `text` block that follows it, if one does. `go install` and `go get` fetch this checkout, and its Python package is there without `pip install`.
A block that runs `./cmd/…` does so in a copy of the checkout, and leaves `go test` and `pytest` to .ci/run.
A command in the last cell but one of a table's row must not keep every edge, and the last cell says what it keeps.
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGES = ["README.md", "docs/guide.md", "docs/python.md", "docs/papers.md"]  # the README installs the command
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.M | re.S)
ROW = re.compile(r"\| `(specsparse [^`]*)` \|[^|\n]*\|$", re.M)
RUNNERS = {
    "sh": ("example.sh", ["bash", "-e", "-o", "pipefail"]),
    "go": ("example.go", ["go", "run"]),
    "python": ("example.py", [sys.executable]),
    "r": ("example.R", ["Rscript"]),
}


def ask(*command: str) -> str:
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def checkout() -> list[str]:
    names = ask("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0")
    return [name for name in names if (ROOT / name).is_file()]


def publish(scratch: Path) -> dict[str, str]:
    """Return an environment in which Go, with no network, finds the checkout as the module's latest version."""
    module, version = ask("go", "list", "-m"), "v0.0.1"
    folder = scratch / "proxy" / module / "@v"
    folder.mkdir(parents=True)
    (folder / "list").write_text(version)
    (folder / f"{version}.info").write_text(f'{{"Version": "{version}"}}')
    (folder / f"{version}.mod").write_bytes((ROOT / "go.mod").read_bytes())
    with zipfile.ZipFile(folder / f"{version}.zip", "w") as archive:
        for name in checkout():
            if not name.startswith("cluster/"):  # a module of its own
                archive.write(ROOT / name, f"{module}@{version}/{name}")
    ask("go", "mod", "download")
    package = shutil.copytree(ROOT / "python", scratch / "python", ignore=shutil.ignore_patterns("bin"))
    (package / "specsparse" / "bin").symlink_to(scratch / "bin")
    dependencies = Path(ask("go", "env", "GOMODCACHE"), "cache", "download")
    return os.environ | {
        "GOPROXY": f"{(scratch / 'proxy').as_uri()},{dependencies.as_uri()}",
        "PYTHONPATH": str(package),
        "GONOPROXY": "none",
        "GOSUMDB": "off",
        "GOMODCACHE": str(scratch / "modules"),  # so that the made-up version stays out of the real cache
        "GOFLAGS": "-modcacherw -trimpath",
        "GOBIN": str(scratch / "bin"),
        "PATH": os.pathsep.join([str(scratch / "bin"), ask("go", "env", "GOROOT") + "/bin", os.environ["PATH"]]),
    }


def clone(folder: Path) -> Path:
    for name in checkout():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    return folder


def rerun(page: str, text: str, folder: Path, env: dict[str, str]) -> str:
    """Return the page's text with the output that its blocks give now."""

    def run(language: str, code: str) -> str:
        if language not in RUNNERS:
            sys.exit(f"{page}: cannot run a block marked {language!r}: use console, {', '.join(RUNNERS)}")
        name, command = RUNNERS[language]
        where = clone(folder / "clone") if "go run ./cmd/" in code else folder
        (folder / name).write_text(re.sub(r"^(go test|pip install|python/build_wheels.py|pytest)\b.*", "", code, flags=re.M), "utf-8")
        done = subprocess.run(
            [*command, folder / name], cwd=where, env=env, encoding="utf-8",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        )
        if done.returncode:
            sys.exit(f"{page}: this ended with status {done.returncode}:\n{code}\n{done.stdout}")
        return done.stdout

    def refresh(block: re.Match[str]) -> str:
        language, code, shown = block.groups()
        if language == "console":
            commands = re.findall(r"^\$ (.*)", code, re.M)
            return "```console\n" + "".join(f"$ {line}\n{run('sh', line)}" for line in commands) + "```\n"
        output = run(language, code)
        return block[0] if shown is None else f"```{language}\n{code}```\n\n```text\n{output}```\n"

    def refresh_row(row: re.Match[str]) -> str:
        summary = run("sh", f"{row[1]} -o result.txt")
        if "(100%)" in summary or "warning:" in summary:
            sys.exit(f"{page}: this keeps every edge, or warns:\n{row[1]}\n{summary}")
        kept = ", ".join(re.findall(r"[\d.]+%|ε ≤ [\d.]+", summary))
        return f"| `{row[1]}` | {kept or '–'} |"

    run("sh", "go mod init example")
    (folder / "testdata").symlink_to(ROOT / "testdata")
    return ROW.sub(refresh_row, BLOCK.sub(refresh, text))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text("utf-8")), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links() -> Iterator[str]:
    """Find links between pages, and pages named in code, that lead nowhere."""
    for name in checkout():
        path = ROOT / name
        if path.suffix == ".md":
            base, links = path.parent, re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', path.read_text("utf-8"))
        elif path.suffix in (".go", ".py"):
            base, links = ROOT, re.findall(r"\bdocs/[\w-]+\.md(?:#[\w-]+)?", path.read_text("utf-8"))
        else:
            continue
        for link in links:
            file, _, anchor = link.partition("#")
            target = base / file if file else path
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield f"{name}: {link} leads nowhere"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite the output that the pages show")
    update = parser.parse_args().update
    faults = list(broken_links())
    with tempfile.TemporaryDirectory() as scratch:
        env = publish(Path(scratch))
        for page in PAGES:
            shown = (ROOT / page).read_text("utf-8")
            actual = rerun(page, shown, Path(tempfile.mkdtemp(dir=scratch)), env)
            if update:
                (ROOT / page).write_text(actual, "utf-8")
            elif actual != shown:
                faults += difflib.unified_diff(shown.splitlines(), actual.splitlines(), page, "as run", lineterm="")
                faults.append("If the new output is right, run docs/check.py --update.")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
