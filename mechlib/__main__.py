"""python -m mechlib copy FOLDER"""

import argparse
import sys
from pathlib import Path

from mechlib.errors import MechlibError
from mechlib.io.course import copy


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m mechlib",
        description="Copy the notebooks, problem files and manual into a folder. Nothing is overwritten.",
    )
    parser.add_argument("command", choices=["copy"])
    parser.add_argument("folder", type=Path, help="made if it does not exist")
    folder = parser.parse_args().folder.expanduser()
    try:
        copied, kept = copy(folder)
    except MechlibError as error:
        sys.exit(str(error))
    print(f"Files copied to {folder}: {len(copied)}. Already there, and left as they are: {len(kept)}.")
    print(f'Run   jupyter lab "{folder}"   and open notebooks/00-start-here.ipynb.')


if __name__ == "__main__":
    main()
