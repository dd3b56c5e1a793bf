"""The `slipfem` command, and `python -m slipfem`: the process becomes the bundled program."""
import os
import signal
import subprocess
import sys

from ._library import SYSTEM, explain_loading, program
from .errors import LibraryError

NOT_LOADED = 127  # the dynamic loader's exit status


def main() -> int:
    """Runs the program with this process's arguments. Returns only if it cannot start."""
    try:
        path = program()
        # After exec, nothing would be left to name the package of a missing library.
        trial = subprocess.run([path, "--version"], capture_output=True, errors="replace", check=False)
        if trial.returncode == NOT_LOADED:
            raise LibraryError(explain_loading(trial.stderr.strip()))
        # Python ignores these, and the program would inherit that.
        for number in signal.SIGPIPE, signal.SIGXFSZ:
            signal.signal(number, signal.SIG_DFL)
        os.execv(path, [str(path), *sys.argv[1:]])
    except (LibraryError, OSError) as error:
        print(f"slipfem: {error}", file=sys.stderr)
        return SYSTEM


if __name__ == "__main__":
    sys.exit(main())
