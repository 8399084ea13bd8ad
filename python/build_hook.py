"""Builds the command into the wheel, for the platform that GOOS and GOARCH name, or else this one."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The command needs no C library, so one Linux wheel serves glibc and musl. Go itself needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}
COMMAND = "./cmd/specsparse"


class Hook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not shutil.which("go"):
            sys.exit("Building specsparse needs Go 1.26 or later on the path: install it from https://go.dev/dl, or install a wheel, which needs none.")
        system, processor = self.go("env", "GOOS", "GOARCH").split()
        self.scratch = tempfile.TemporaryDirectory()
        folder = Path(self.root, "python/specsparse/bin") if version == "editable" else Path(self.scratch.name)
        name = "specsparse.exe" if system == "windows" else "specsparse"
        self.go("build", "-trimpath", "-ldflags=-s -w", "-o", str(folder / name), COMMAND)
        if version != "editable":
            (folder / "LICENSES").write_text(self.licences(), "utf-8")
            build_data["force_include"].update({str(folder / file): f"specsparse/bin/{file}" for file in (name, "LICENSES")})
        build_data["pure_python"] = False
        if tags := TAGS.get(f"{system}/{processor}"):
            build_data["tag"] = f"py3-none-{tags}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *arguments: str) -> str:
        done = subprocess.run(["go", *arguments], cwd=self.root, env={**os.environ, "CGO_ENABLED": "0"}, stdout=subprocess.PIPE, encoding="utf-8")
        if done.returncode:
            sys.exit(f"Building specsparse failed in `go {arguments[0]}`, whose message is above. It needs Go 1.26 or later.")
        return done.stdout

    def licences(self) -> str:
        """Return those of the code that is linked into the command."""
        modules = self.go("list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}", COMMAND).splitlines()
        folders = dict(line.split(" ", 1) for line in modules if line) | {"Go": self.go("env", "GOROOT").strip()}
        files = [(module, file) for module, folder in sorted(folders.items()) for file in sorted(Path(folder).iterdir())]
        return "\n".join(f"== {module}\n\n{file.read_text('utf-8')}" for module, file in files if file.name.startswith(("LICENSE", "NOTICE", "COPYING")))
