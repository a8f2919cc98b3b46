# PyInstaller runs this file. The work is in a module, where ruff and mypy see it.
from bundling.freezing import assemble

assemble()
