from pathlib import Path

import resources

FOLDER = Path(resources.__file__).parent


def test_the_start_says_what_the_sample_nets_with_roads_and_without(run, write, monkeypatch):
    monkeypatch.setattr("operator_app.cli.main.why_no_display", lambda: "there is no display")

    def net(terms):
        lines = run("plan", FOLDER / "sample-roster.csv", "--terms", terms).out.splitlines()
        return (
            next(line for line in lines if line.startswith("41 trucks")).split(" · ")[2].split()[0]
        )

    shared, apart = net(FOLDER / "sample-terms.toml"), net(write("max_platoon = 3", "limit.toml"))
    started = run().out
    assert f"{shared} SEK net" in started
    assert f"these trucks net {apart} SEK" in started
    assert float(shared.replace(",", "")) > 2 * float(apart.replace(",", ""))
