"""Several companies' statements at once, and an account of what was written."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from core.errors import Refusal
from core.statements.account import Statement
from core.statements.recipient import Recipient
from core.watch import UNWATCHED, Watch
from operator_app.files.reading.cells import MAX_BYTES
from operator_app.files.writing import exports, missing_fonts
from operator_app.files.writing.atomic import format_of, write_atomically
from operator_app.files.writing.signed_statement import signed_statement_bytes

DRAFT_SUFFIX = ".eml"


class CompanyFiles(NamedTuple):
    contents: dict[Path, bytes]
    unprintable: missing_fonts.Unprintable


Job = Callable[..., CompanyFiles]
# Runs jobs in other processes, and yields their results in order.
Spread = Callable[[Iterable[Job], Watch], Generator[CompanyFiles, None, None]]


@dataclass
class StatementFiles:
    """Holds the statement to write to each path, and records which files were written."""

    folder: Path
    statements: dict[Path, Statement]
    written: list[Path] = field(default_factory=list)
    # The signed files that `check` would refuse for their size.
    too_large: list[Path] = field(default_factory=list)
    # By company. One that is not here gets English, and a draft with no address.
    recipients: Mapping[str, Recipient] = field(default_factory=dict)

    def write(
        self,
        private_key: bytes | None,
        fingerprint: str | None,
        watch: Watch,
        spread: Spread | None = None,
    ) -> None:
        """Writes each file whole or not at all. `private_key` is needed only for .json files.

        Other processes only make the contents, so ending them leaves no file half written.
        """
        jobs = self._jobs(private_key, fingerprint)
        if spread:
            made = spread(jobs, watch)
        else:
            made = (job(stage) for job, stage in watch.in_steps(jobs))
        with closing(made):
            for done, files in enumerate(made, 1):
                self._store(files)
                watch.on_progress(done / len(jobs))

    def _jobs(self, private_key: bytes | None, fingerprint: str | None) -> list[Job]:
        paths_by_statement: dict[int, list[Path]] = defaultdict(list)
        for path, statement in self.statements.items():
            paths_by_statement[id(statement)].append(path)
        jobs: list[Job] = []
        for paths in paths_by_statement.values():
            statement = self.statements[paths[0]]
            recipient = self.recipients.get(statement.company, Recipient())
            jobs.append(partial(_make_files, paths, statement, recipient, private_key, fingerprint))
        return jobs

    def _store(self, files: CompanyFiles) -> None:
        missing_fonts.tell_listener(files.unprintable)
        for path, content in files.contents.items():
            _make_folder(path.parent)
            write_atomically(path, content)
            self.written.append(path)
            if path.suffix == ".json" and len(content) > MAX_BYTES:
                self.too_large.append(path)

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
    folder: Path,
    made: Sequence[Statement],
    suffixes: Sequence[str],
    companies: Iterable[str],
    recipients: Mapping[str, Recipient] | None = None,
    *,
    drafts: bool = False,
) -> StatementFiles:
    """Chooses a path for each statement in `made` and each suffix. Nothing is written yet.

    With several suffixes, each company gets a folder of its own. `companies` are all the companies
    of the period, so that a file has the same name whichever statements are written. With `drafts`,
    each also gets an e-mail draft that has its other files attached.
    """
    if drafts:
        suffixes = [*suffixes, DRAFT_SUFFIX]
    everyone = dict.fromkeys([*companies, *(statement.company for statement in made)])
    stems = exports.statement_names(everyone, str(made[0].settlement.period), "")
    statements: dict[Path, Statement] = {}
    for statement in made:
        stem = stems[statement.company]
        company_folder = folder / stem if len(suffixes) > 1 else folder
        statements |= {company_folder / f"{stem}{suffix}": statement for suffix in suffixes}
    return StatementFiles(folder, statements, recipients=recipients or {})


def _make_files(
    paths: Sequence[Path],
    statement: Statement,
    recipient: Recipient,
    private_key: bytes | None,
    fingerprint: str | None,
    watch: Watch = UNWATCHED,
) -> CompanyFiles:
    """Returns the contents of one company's files. A draft gets those before it attached."""
    contents: dict[Path, bytes] = {}
    unprintable: missing_fonts.Unprintable = {}
    with missing_fonts.listening(unprintable.update):
        for path, stage in watch.in_steps(paths):
            if path.suffix == DRAFT_SUFFIX:
                # The standard library's e-mail package is slow to import.
                from operator_app.files.writing.email_draft import draft_bytes

                contents[path] = draft_bytes(
                    statement, recipient.language, recipient.email, contents
                )
            elif private_key and path.suffix == ".json":
                contents[path] = signed_statement_bytes(statement, private_key, stage)
            else:
                # The company's own folder is made only when its files are stored.
                suffix = format_of(Path(path.name), exports.STATEMENT_FORMATS)
                contents[path] = exports.statement_bytes(
                    suffix, statement, stage, fingerprint, recipient.language
                )
    return CompanyFiles(contents, unprintable)


def _make_folder(path: Path) -> None:
    try:
        path.mkdir(exist_ok=True)
    except OSError as fault:
        raise Refusal(
            f"Cannot make the folder {path}: {fault.strerror}. Choose another place."
        ) from None
