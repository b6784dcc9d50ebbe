"""`python -m setcover_verify` is the command `setcover-verify`."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="setcover-verify")
