"""A day at a small terminal. Each step builds on those before it."""

import json

from bundling.smoke import month_end
from bundling.smoke.trial import WINDOW_REPORT, Failed, Trial, expect
from operator_app import bundled

DAY = "2025-07-01"
PERIOD = ("--from", DAY, "--to", DAY)
COMPANY = "Fyrlykt Åkeri"
TERMS = """
timezone = "Europe/Stockholm"
fuel_price = 15
distance_km = 200
follower_saving_percent = 10
leader_saving_percent = 0
wait_cost_per_min = 1
"""
ROSTER = (
    ("truck", "company", "ready", "consumption_l_per_100km"),
    ("AAA 111", "Alfa Frakt", "08:00", 35),
    ("BBB 222", "Boreal Trans", "08:02", 40),
    ("CCC 333", COMPANY, "08:05", 30),
)
# All leave at 08:05 behind the truck that burns least. The others save 105 and 120, and wait 5
# and 3 minutes.
BEST_NET = "217.00"
SAMPLE_TRUCKS = 41


def create_ledger(trial: Trial) -> None:
    trial.write("terms.toml", TERMS)
    terms = trial.ask("terms", "--set", "terms.toml")
    expect("The time zone", terms["timezone"], "Europe/Stockholm")
    details = f"company,vat,iban\n{COMPANY},SE123456789701,SE4550000000058398257466\n"
    trial.write("companies.csv", details)
    expect("New companies", trial.ask("companies", "--import", "companies.csv")["added"], [COMPANY])


def import_workbook(trial: Trial) -> None:
    import xlsxwriter

    with xlsxwriter.Workbook(trial.folder / "roster.xlsx") as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(ROSTER):
            sheet.write_row(index, 0, row)
    plan = trial.ask("plan", "roster.xlsx", "--date", DAY)
    ready = {each["truck"]: each["ready"] for left in plan["departures"] for each in left["trucks"]}
    wanted = {truck: f"{DAY}T{time}:00+02:00" for truck, _, time, _ in ROSTER[1:]}
    expect("The trucks", ready, wanted)


def plan_and_book(trial: Trial) -> None:
    """Plans and books under Stable, whose linear program shows that HiGHS works."""
    plan = trial.ask("plan", "roster.xlsx", "--date", DAY, "--model", "stable", "--book")
    expect("The net saving", plan["totals"]["net"], BEST_NET)
    expect("The sharing is stable", plan["equilibrium"], True)
    bookings = trial.ask("history")["bookings"]
    booked = [sorted(each["truck"] for each in booking["trucks"]) for booking in bookings]
    expect("The booked platoons", booked, [[row[0] for row in ROSTER[1:]]])


def write_pdf(trial: Trial) -> None:
    trial.ask("statement", COMPANY, *PERIOD, "--out", "statement.pdf")
    pdf = trial.read("statement.pdf")
    expect("The PDF is whole", pdf.startswith(b"%PDF") and b"%%EOF" in pdf[-16:], True)
    expect("The PDF has text", b"/FontFile" in pdf, True)


def sign_and_check(trial: Trial) -> None:
    trial.ask("settle", *PERIOD, "--close")
    signed = trial.ask("statement", COMPANY, *PERIOD, "--out", "signed.json")
    key = "--key", signed["fingerprint"]
    expect("The statement's problems", trial.ask("check", "signed.json", *key)["problems"], [])
    trial.write("altered.json", trial.read("signed.json").decode().replace("CCC 333", "CCC 334"))
    altered = trial.ask("check", "altered.json", *key, status=1)
    expect("An altered statement passes", altered["ok"], False)
    expect("The ledger's problems", trial.ask("verify")["problems"], [])


def run_study(trial: Trial) -> None:
    """Runs a study that is large enough to be shared between processes."""
    study = trial.ask("study", "--runs", "70", "--max-trucks", "5", "--out", "study.png")
    expect("The fleet sizes", {row["trucks"] for row in study["rows"]}, {1, 2, 3, 4, 5})
    expect("The chart's format", trial.read("study.png")[1:4], b"PNG")


def open_window(trial: Trial) -> None:
    trial.run(*trial.window, bundled.TRY_WINDOW, str(trial.folder))
    report = json.loads(trial.read(WINDOW_REPORT))
    if report["faults"]:
        raise Failed("\n".join(report["faults"]))
    expect("The sample's planned trucks", report["planned"], SAMPLE_TRUCKS)


STEPS = {
    "Create a ledger": create_ledger,
    "Import a workbook": import_workbook,
    "Plan with HiGHS, and book": plan_and_book,
    "Write a PDF": write_pdf,
    "Sign and check a statement": sign_and_check,
    "Replay a day at the gate": month_end.replay_gate,
    "Write a bank file": month_end.write_bank_file,
    "Write a statement in Polish": month_end.write_polish_statement,
    "Write statement folders in worker processes": month_end.write_statement_folders,
    "Run a study": run_study,
    "Open the window, and plan the sample": open_window,
}
