import pytest


@pytest.mark.parametrize("command", ["plan", "compare"])
def test_several_destinations_without_a_via_get_advice(run, rosters, command):
    advised = run(command, rosters / "fork.csv", "--json")
    assert "these 3 destinations" in advised.err
    assert advised.json
    with_roads = run(command, rosters / "fork.csv", "--terms", rosters / "fork.toml")
    for ran in (with_roads, run(command, rosters / "three-trucks.csv")):
        assert ran.code == 0
        assert "Set up the roads" not in ran.err
