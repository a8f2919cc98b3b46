"""Several companies' statements at once, and an account of what was written."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from core.errors import Refusal
from core.statements.account import Statement
from core.watch import Watch
from operator_app.files.reading.cells import MAX_BYTES
from operator_app.files.writing import exports
from operator_app.files.writing.atomic import write_atomically
from operator_app.files.writing.signed_statement import signed_statement_bytes


@dataclass
class StatementFiles:
    """Holds the statement to write to each path, and records which files were written."""

    folder: Path
    statements: dict[Path, Statement]
    written: list[Path] = field(default_factory=list)
    # The signed files that `check` would refuse for their size.
    too_large: list[Path] = field(default_factory=list)

    def write(self, private_key: bytes | None, fingerprint: str | None, watch: Watch) -> None:
        """Writes each file whole or not at all. `private_key` is needed only for .json files."""
        for (path, statement), stage in watch.in_steps(self.statements.items()):
            _make_folder(path.parent)
            if private_key and path.suffix == ".json":
                content = signed_statement_bytes(statement, private_key, stage)
                write_atomically(path, content)
                if len(content) > MAX_BYTES:
                    self.too_large.append(path)
            else:
                exports.write_statement(path, statement, stage, fingerprint)
            self.written.append(path)

    def progress_text(self) -> str:
        """Returns a message that lists the files written before the work was stopped."""
        if not self.written:
            return "Nothing was written."
        names = "\n".join(str(path.relative_to(self.folder)) for path in self.written)
        return (
            f"Only these {len(self.written)} of {len(self.statements)} files were written, in "
            f"{self.folder}:\n{names}"
        )

    def size_warning(self) -> str:
        """Returns a warning about signed files that are too large to check, or "" if none is."""
        if not self.too_large:
            return ""
        names = ", ".join(path.name for path in self.too_large)
        return (
            f"Too large to be checked, at over {MAX_BYTES // 2**20} MB: {names}. Close shorter "
            "periods from here on."
        )


def files_for(
    folder: Path, made: Sequence[Statement], suffixes: Sequence[str], companies: Iterable[str]
) -> StatementFiles:
    """Chooses a path for each statement in `made` and each suffix. Nothing is written yet.

    With several suffixes, each company gets a folder of its own. `companies` are all the companies
    of the period, so that a file has the same name whichever statements are written.
    """
    everyone = dict.fromkeys([*companies, *(statement.company for statement in made)])
    stems = exports.statement_names(everyone, str(made[0].settlement.period), "")
    statements: dict[Path, Statement] = {}
    for statement in made:
        stem = stems[statement.company]
        company_folder = folder / stem if len(suffixes) > 1 else folder
        statements |= {company_folder / f"{stem}{suffix}": statement for suffix in suffixes}
    return StatementFiles(folder, statements)


def _make_folder(path: Path) -> None:
    try:
        path.mkdir(exist_ok=True)
    except OSError as fault:
        raise Refusal(
            f"Cannot make the folder {path}: {fault.strerror}. Choose another place."
        ) from None
