"""The process that runs one command."""

import gc
import sys

from bubbles.cli import main


def run() -> int:
    # A command makes many objects and few cycles. Only the server lives long enough to mind them.
    if sys.argv[1:2] != ["app"]:
        gc.set_threshold(100_000)
    status = main()
    gc.freeze()  # Spares the collection at exit.
    return status


if __name__ == "__main__":
    sys.exit(run())
