"""Gives an environment the libraries that its Platoon Desk asks for, and no others.

They are links to those of the Python that runs this, which spares downloading Qt again. The
argument is the other environment's site-packages.
"""

import sys
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement


def link_requirements(distribution, extras, target):
    for requirement in map(Requirement, distribution.requires or ()):
        marker = requirement.marker
        if marker and not any(marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            continue
        library = metadata.distribution(requirement.name)
        if library.version not in requirement.specifier:
            sys.exit(f"{distribution.name} needs {requirement}, but {library.version} is pinned.")
        for name in {file.parts[0] for file in library.files} - {"..", "__pycache__"}:
            if not (target / name).exists():
                (target / name).symlink_to(library.locate_file(name))
        link_requirements(library, requirement.extras, target)


site_packages = Path(sys.argv[1])
[program] = metadata.distributions(name="platoon-desk", path=[str(site_packages)])
link_requirements(program, (), site_packages)
