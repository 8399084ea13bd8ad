#!/usr/bin/env python3
"""Build wheels for Linux, macOS and Windows, on any of them. It needs Go and pip."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

PLATFORMS = [f"{system}/{processor}" for system in ("linux", "darwin", "windows") for processor in ("amd64", "arm64")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"by default all of {', '.join(PLATFORMS)}")
    parser.add_argument("--out", default="dist", help="the folder for the wheels (default: dist)")
    arguments = parser.parse_args()
    if unknown := set(arguments.platforms) - set(PLATFORMS):
        parser.error(f"unknown platform {unknown.pop()}: choose from {', '.join(PLATFORMS)}")
    for platform in arguments.platforms or PLATFORMS:
        system, processor = platform.split("/")
        command = [sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", arguments.out, str(Path(__file__).resolve().parents[1])]
        if subprocess.run(command, env={**os.environ, "GOOS": system, "GOARCH": processor}).returncode:
            sys.exit(f"the wheel for {platform} was not built")
    print(*sorted(Path(arguments.out).glob("specsparse-*.whl")), sep="\n")


if __name__ == "__main__":
    main()
