"""The `specsparse` on the path. It stands apart from the package, so that it starts without importing NumPy."""

import os
import sys

PATH = os.path.join(os.path.dirname(os.path.abspath(__file__)), "specsparse", "bin", "specsparse" + (".exe" if os.name == "nt" else ""))


def main() -> None:
    if os.name != "nt":
        os.execv(PATH, ["specsparse", *sys.argv[1:]])
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)  # the command gets Ctrl-C too, and answers it
    sys.exit(subprocess.call([PATH, *sys.argv[1:]]))
