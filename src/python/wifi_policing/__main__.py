"""The wifi-policing command that the package carries."""

import os
import signal
import sys
from pathlib import Path

from ._command import lend_python_to_plots


def main() -> None:
    lend_python_to_plots()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that
    os.execv(Path(__file__).parent / "bin" / "wifi-policing", ["wifi-policing", *sys.argv[1:]])


if __name__ == "__main__":
    main()
