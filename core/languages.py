"""The languages in which a driver's slip can be printed."""

DEFAULT_LANGUAGE = "en"
# Each under its own name.
LANGUAGES = {"en": "English", "sv": "Svenska", "de": "Deutsch", "pl": "Polski"}
