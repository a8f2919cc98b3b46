"""The languages in which slips, the board and statements can be printed."""

DEFAULT_LANGUAGE = "en"
# Each under its own name.
LANGUAGES = {"en": "English", "sv": "Svenska", "de": "Deutsch", "pl": "Polski"}
