"""Builds the bundle for this system, as one archive in dist/."""

import argparse
import platform
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from bundling.contents import ROOT, TEXTS
from bundling.licences import write_licences
from operator_app import VERSION
from operator_app.qt_libraries import install_advice, missing_libraries


def main() -> None:
    argparse.ArgumentParser(prog="python run.py bundle", description=__doc__).parse_args()
    # Some of them are copied from this system into the bundle.
    if missing := missing_libraries(window=True):
        sys.exit(install_advice(missing))
    from bundling.freezing import freeze

    system = {"darwin": "macos", "win32": "windows"}.get(sys.platform, sys.platform)
    name = f"platoon-desk-{VERSION}-{system}-{platform.machine().lower()}"
    with TemporaryDirectory(prefix="platoon-desk-") as work:
        folder = Path(work, name)
        libraries = freeze(folder, Path(work, "build"))
        write_licences(folder / "licences", libraries)
        shutil.copy(TEXTS / "README.txt", folder)
        # A zip file would lose the links and the right to run.
        kind = "zip" if system == "windows" else "gztar"
        packed = Path(shutil.make_archive(str(folder), kind, work, name))
        archive = ROOT / "dist" / packed.name
        archive.parent.mkdir(exist_ok=True)
        shutil.move(packed, archive)
    print(f"Wrote {archive} ({archive.stat().st_size / 1e6:.0f} MB).")


if __name__ == "__main__":
    main()
