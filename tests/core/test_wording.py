from core.wording import first_few, first_lines


def test_only_a_list_that_is_too_long_is_shortened():
    assert first_few("ab", 2) == "a, b"
    assert first_few("a" * 1502, 2) == "a, a and 1,500 more"
    assert first_lines(["a", "b"], 2) == ["a", "b"]
    assert first_lines(["a", "b", "c"], 1, "So are {} more.") == ["a", "So are 2 more."]
