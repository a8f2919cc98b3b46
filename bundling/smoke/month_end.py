"""The terminal's next month: a day at the gate, which is settled through the terminal."""

from email import message_from_bytes, policy

from bundling.smoke.trial import Failed, Trial, expect
from operator_app import bundled

DAY = "2025-08-01"
PERIOD = ("--from", DAY, "--to", DAY)
COMPANIES = ("Alfa Frakt", "Boreal Trans")
THROUGH_TERMINAL = """
settle_through_terminal = true
min_transfer = 0
terminal_name = "Quay 2"
terminal_iban = "SE4650000000012345678901"
terminal_bic = "ESSESESS"
"""
DETAILS = """company,iban
Alfa Frakt,DE89370400440532013000
Boreal Trans,PL61109010140000071219812874
"""
CHECK_INS = """truck,company,ready,checked_in,consumption_l_per_100km
AAA 111,Alfa Frakt,08:00,08:02,35
BBB 222,Boreal Trans,08:00,08:02,35
"""
# They come together and do not wait. The follower saves 105, and pays half of it to the leader.
NET, PAYOUT = "105.00", "52.50"
STATEMENTS_FOLDER = "statements"
# The day as each language writes it, which takes that language's locale data.
DAY_BY_LANGUAGE = {"sv": "1 aug. 2025", "de": "01.08.2025", "pl": "1 sie 2025"}


def replay_gate(trial: Trial) -> None:
    trial.write("check-ins.csv", CHECK_INS)
    day = trial.ask("replay", "check-ins.csv", "--date", DAY, "--model", "even-out", "--book")
    expect("The calls", [each["time"] for each in day["departures"]], [f"{DAY}T08:02:00+02:00"])
    expect("The net saving", day["totals"]["net"], NET)
    expect("The net saving in hindsight", day["hindsight"]["net"], NET)


def write_bank_file(trial: Trial) -> None:
    """Orders a payout. The program writes it only if the bank's schema can be read and is met."""
    trial.write("through-terminal.toml", THROUGH_TERMINAL)
    trial.ask("terms", "--set", "through-terminal.toml")
    trial.write("details.csv", DETAILS)
    trial.ask("companies", "--import", "details.csv")
    trial.ask("settle", *PERIOD, "--close")
    ordered = trial.ask("bank-file", *PERIOD, "--out", "payouts.xml")
    expect("The payouts", [each["amount"] for each in ordered["payouts"]], [PAYOUT])
    expect("The file has the payout", f">{PAYOUT}<".encode() in trial.read("payouts.xml"), True)


def write_polish_statement(trial: Trial) -> None:
    trial.ask("statement", COMPANIES[0], *PERIOD, "--language", "pl", "--out", "polish.pdf")
    expect("The PDF has text", b"/FontFile" in trial.read("polish.pdf"), True)


def write_statement_folders(trial: Trial) -> None:
    """Has the window's program write the folders in each language, and reads their drafts."""
    trial.run(*trial.window, bundled.TRY_STATEMENTS, str(trial.folder))
    for language, day in DAY_BY_LANGUAGE.items():
        drafts = list((trial.folder / STATEMENTS_FOLDER / language).glob("*/*.eml"))
        if not drafts:
            raise Failed(f"No folders were written in the language {language}.")
        draft = message_from_bytes(drafts[0].read_bytes(), policy=policy.default)
        expect(f"The subject {draft['subject']!r} has {day!r}", day in draft["subject"], True)
        expect("The draft's attachments", len(list(draft.iter_attachments())), 3)
