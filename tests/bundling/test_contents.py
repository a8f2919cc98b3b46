"""What a bundle is made of, as far as that can be told without building one."""

from importlib import metadata
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

import db.schema
from bundling import contents
from bundling.licences import copy_licence


@pytest.mark.parametrize(
    ("path", "used"),
    [
        ("PySide6/Qt/lib/libQt6Widgets.so.6", True),
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/Qt/plugins/imageformats/libqsvg.so", True),
        (r"PySide6\plugins\platforms\qwindows.dll", True),
        (r"PySide6\plugins\styles\qmodernwindowsstyle.dll", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/Qt/plugins/tls/libqopensslbackend.so", False),
        ("PySide6/Qt/translations/qtbase_de.qm", False),
        ("PySide6/Qt/lib/QtQuick.framework/Versions/A/QtQuick", False),
        ("libQt6Network.so.6", False),
        (r"PySide6\opengl32sw.dll", False),
    ],
)
def test_unused_qt_is_left_out(path, used):
    assert contents.is_used((PureWindowsPath if "\\" in path else PurePosixPath)(path)) is used


def test_modules_that_are_imported_by_name_are_listed():
    assert {"db", "db.history", "db.migrations.building"} <= set(contents.own_modules())


def test_the_sample_and_every_migration_are_files_where_the_program_looks():
    placed = {Path(folder, Path(file).name).as_posix() for file, folder in contents.own_data()}
    migrations = {f"db/migrations/versions/format_{each}.py" for each in db.schema.FORMATS}
    assert {"resources/sample-roster.csv", "db/migrations/env.py", *migrations} <= placed


def test_development_tools_stay_out_and_libraries_do_not():
    unwanted = set(contents.unwanted_modules())
    assert {"pytest", "hypothesis", "openpyxl"} <= unwanted
    assert not unwanted & {"core", "db", "highspy", "nacl", "_cffi_backend", "PySide6", "tzdata"}


def test_every_pinned_library_has_a_licence_to_ship(tmp_path):
    for each in contents.pinned_distributions():
        copy_licence(each, tmp_path)
    assert "Permission is hereby granted" in next(tmp_path.glob("highspy-*/*/LICENSE*")).read_text()
    assert list(tmp_path.glob("PyNaCl-*/**/LICENSE.libsodium.txt"))


def test_a_library_without_a_licence_stops_the_build(tmp_path):
    about = tmp_path / "bare-1.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: bare\nVersion: 1\n")
    (about / "RECORD").write_text("bare-1.dist-info/METADATA,,\n")
    with pytest.raises(SystemExit, match="bare comes without its licence"):
        copy_licence(metadata.Distribution.at(about), tmp_path)
