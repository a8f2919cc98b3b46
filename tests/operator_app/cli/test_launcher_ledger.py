def test_a_launcher_without_a_named_ledger_follows_the_window(run, tmp_path, monkeypatch):
    monkeypatch.delenv("PLATOON_DESK_DB")
    monkeypatch.setattr("sys.platform", "linux")
    assert run("launcher", "--folder", tmp_path).code == 0
    assert "--db" not in (tmp_path / "platoon-desk.desktop").read_text()
