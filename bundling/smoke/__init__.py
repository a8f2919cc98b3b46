"""The smoke test that ships in a bundle."""
