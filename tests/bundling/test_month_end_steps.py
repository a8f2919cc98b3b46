"""The smoke test's steps for the gate and the month's end, and the data that they need."""

from pathlib import PurePosixPath

import pytest
from babel import localedata

from bundling import contents
from bundling.smoke import month_end, steps
from bundling.smoke.trial import Failed, Trial
from core.languages import LANGUAGES
from tests.bundling.test_smoke import START, InProcess


def test_the_steps_pass(monkeypatch, tmp_path, pytestconfig, qapp):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    monkeypatch.chdir(tmp_path)
    trial = InProcess([], [], tmp_path)
    steps.create_ledger(trial)
    month_end.replay_gate(trial)
    month_end.write_bank_file(trial)
    month_end.write_polish_statement(trial)
    month_end.write_statement_folders(Trial([], START, tmp_path))
    assert len(list(tmp_path.glob("statements/*/*/*.pdf"))) == 6
    assert {"en", *month_end.DAY_BY_LANGUAGE} == set(LANGUAGES)


def test_the_folders_step_fails_if_the_program_writes_none(tmp_path):
    with pytest.raises(Failed, match="No folders were written"):
        month_end.write_statement_folders(Trial([], [START[0], "-c", "pass"], tmp_path))


def test_only_the_locales_of_our_languages_are_kept():
    kept = {
        name
        for name in ("root", *localedata.locale_identifiers())
        if contents.is_used(PurePosixPath(f"babel/locale-data/{name}.dat"))
    }
    assert kept == {"root", "en", "sv", "de", "pl"}
    assert contents.is_used(PurePosixPath("babel/global.dat"))
    assert contents.is_used(PurePosixPath("babel/locale-data/LICENSE.unicode"))
