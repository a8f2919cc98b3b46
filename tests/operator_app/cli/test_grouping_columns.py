import pytest

ROSTER = (
    "truck;company;ready;Fähre;allein;platoon_group\n"
    "A;X;8:00;TT 1;;Volvo\nB;X;8:00;TT 1;nein;VOLVO\nC;X;8:00;TT 1;ja;Volvo\n"
    "D;X;8:00;TT 1;;\nE;X;8:00;TT 2;;\n"
)


def platoons(ran):
    return sorted("".join(sorted(t["truck"] for t in d["trucks"])) for d in ran.json["departures"])


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_groups_and_lone_trucks_are_kept_apart_and_survive_an_export(run, write, tmp_path, suffix):
    out = tmp_path / f"plan.{suffix}"
    assert platoons(run("plan", write(ROSTER), "--json", "--out", out)) == ["AB", "C", "DE"]
    assert platoons(run("plan", out, "--json")) == ["AB", "C", "DE"]
    assert platoons(run("plan", out, "--json", "--only", "sailing=TT 1")) == ["AB", "C", "D"]


def test_alone_is_yes_or_no(run, write):
    ran = run("plan", write(ROSTER.replace("nein", "maybe")))
    assert ran.code == 1
    assert '"maybe" is neither yes nor no' in ran.err
