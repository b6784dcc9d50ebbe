"""The command `setcover-verify`, and `python -m setcover_verify`."""

import sys


def start() -> None:
    try:
        from .cli import main
    except KeyboardInterrupt:  # before the command line can handle it itself
        sys.exit(130)
    main()


if __name__ == "__main__":
    start()
