import json

import pytest
import yaml

from estimation.errors import InputError
from register.settings import load_settings
from tasks.scheduled import deliver
from tests.mail.conftest import EVERYONE, RECIPIENTS, UNITS, page_of
from tests.reports.reading import ENGLISH_WORD

HEADERS = {"From", "To", "Subject", "Date", "Message-ID", "Auto-Submitted", "MIME-Version", "Content-Type"}


def attached(letter):
    return {part.get_filename(): part.get_payload(decode=True) for part in letter.iter_attachments()}


def test_each_unit_gets_its_own_report_and_hears_of_no_other(cli, office, postbox):
    office.publish()
    assert cli("send", office.settings(postbox.port), "--confirm").code == 0
    assert postbox.recipients == EVERYONE
    for unit, address, letter in zip(UNITS, EVERYONE, postbox.letters, strict=True):
        assert list(attached(letter).values()) == [page_of(unit)]
        assert (letter["From"], letter["To"]) == ("register@example.org", address)
        words = letter["Subject"] + letter.get_body().get_content()
        assert [other for other in UNITS if other in words] == [unit]
        assert "simulated" not in words.lower() and "replaces" not in words


def test_without_confirm_nothing_is_sent_or_written(cli, office, postbox):
    office.publish()
    settings = office.settings(postbox.port)
    files = set(office.folder.rglob("*"))
    outcome = cli("send", settings)
    assert outcome.code == 0 and all(address in outcome.out for address in EVERYONE) and "--confirm" in outcome.out
    assert postbox.asked == [] and set(office.folder.rglob("*")) == files


def test_a_simulated_revised_run_says_so_and_attaches_its_pdf(cli, office, postbox):
    first = office.publish()
    cli("send", office.settings(postbox.port), "--confirm")
    office.publish(pdf=True, simulated=True, replaces=first.name)
    cli("send", office.settings(postbox.port, {"contact": "Room 4"}, reply_to="Desk <desk@example.org>"), "--confirm")
    letter = postbox.letters[3]
    assert letter["Subject"] == "[Simulated data] Test Register: revised completeness report for North, 2025Q4"
    assert letter["Reply-To"] == "Desk <desk@example.org>"
    assert attached(letter) == {"unit-0.html": page_of("North"), "unit-0.pdf": b"%PDF" + page_of("North")}
    assert all(words in letter.get_body().get_content() for words in ("simulated data", "replaces", "Room 4"))


def test_each_unit_is_written_to_in_its_own_language(cli, office, postbox):
    office.publish(simulated=True)
    file = office.settings(postbox.port, {"language": "de"})
    file.write_text(yaml.safe_dump(yaml.safe_load(file.read_text()) | {"units": [{"name": "south", "language": "fr"}]}))
    assert cli("send", file, "--confirm").code == 0
    german, french, _ = postbox.letters
    assert german["Subject"] == "[Simulierte Daten] Test Register: Vollzähligkeitsbericht für North, 2025Q4"
    assert "vom 1. Januar 2025 bis zum 31. Dezember 2025" in german.get_body().get_content()
    assert not ENGLISH_WORD.findall(german.get_body().get_content())
    assert "au 31 décembre 2025" in french.get_body().get_content()


def test_revised_goes_only_to_those_who_were_sent_an_earlier_one(cli, office, postbox):
    office.publish(year=2024)
    cli("send", office.settings(postbox.port), "--confirm")
    first, postbox.at_rcpt["south@example.org"] = office.publish(), ["550 Mailbox closed"]
    cli("send", office.settings(postbox.port), "--confirm")
    unsent = office.publish(replaces=first.name)
    office.publish(units=["North", "South", "Riverside"], replaces=unsent.name)
    postbox.received.clear()
    recipients = RECIPIENTS | {"North": ["north@example.org", "new@example.org"], "Riverside": "mary@example.org"}
    cli("send", office.settings(postbox.port, recipients=recipients), "--confirm")
    revised = {letter["To"].split("@")[0]: "revised" in letter["Subject"] for letter in postbox.letters}
    assert revised == {"north": True, "new": False, "south": False, "mary": True}
    assert ["replaces" in letter.get_body().get_content() for letter in postbox.letters] == list(revised.values())


def test_an_older_period_is_sent_with_a_warning_while_a_newer_is_unsent(cli, office, postbox):
    office.publish()
    office.publish(year=2024)
    settings = office.settings(postbox.port)
    plan = json.loads(cli("send", settings, "--json").out)
    [warning] = plan["warnings"]
    assert (plan["period"], warning["code"]) == ("2024Q4", "newer_period_unsent") and "2025Q4" in warning["message"]

    postbox.at_rcpt["south@example.org"] = ["550 Mailbox closed"]
    for warnings in ([warning], []):
        cli("send", settings, "--run", "2025Q4", "--confirm")
        assert json.loads(cli("send", settings, "--json").out)["warnings"] == warnings


def test_a_register_can_word_the_message_itself(cli, office, postbox):
    office.publish()
    (office.folder / "own").mkdir()
    (office.folder / "own/mail.txt").write_text("Grüß Gott, {{ unit }}.", encoding="utf-8")
    cli("send", office.settings(postbox.port, {"templates": "own"}), "--confirm")
    assert postbox.letters[2].get_body().get_content().strip() == "Grüß Gott, St Mary's."


def test_names_match_as_spellings_do_and_the_rest_are_pointed_out(cli, office, postbox):
    office.publish()
    recipients = {
        " ST  MARY’S": ["a@example.org", "b@example.org"],
        "st mary's": "A@example.org",
        "Nort": "c@example.org",
        "South": None,
    }
    outcome = cli("send", office.settings(postbox.port, recipients=recipients), "--confirm", "--json")
    assert outcome.code == 0 and postbox.recipients == ["a@example.org", "b@example.org"]
    assert json.loads(outcome.out)["units_without_recipient"] == ["North", "South"]
    assert "'Nort'" in outcome.err and "Did you mean 'North'?" in outcome.err


def test_a_hint_never_points_to_a_unit_of_another_number(cli, office, postbox):
    office.publish(units=["Hospital 013", "Hospital 003"])
    recipients = {"Hospital 3": "a@example.org", "Hospital 014": "b@example.org"}
    hints = cli("send", office.settings(postbox.port, recipients=recipients)).err
    assert "Did you mean 'Hospital 003'?" in hints and "013" not in hints


def test_one_address_for_two_units_gets_two_messages(cli, office, postbox):
    office.publish()
    recipients = {"North": "both@example.org", "South": "both@example.org"}
    outcome = cli("send", office.settings(postbox.port, recipients=recipients), "--confirm")
    assert [list(attached(letter).values()) for letter in postbox.letters] == [[page_of("North")], [page_of("South")]]
    assert "no recipient" in outcome.out and "St Mary's" in outcome.out


@pytest.mark.parametrize(
    "name",
    [
        "North\r\nBcc: other@example.org\r\n\r\nText",
        "North\u2028Bcc: other@example.org\x85\x1b[2J",
        "=?utf-8?q?North=0D=0ABcc:_other@example.org?=",
        "Hôpital Sainte-Thérèse, 東京 " * 9,
    ],
)
def test_names_cannot_add_a_header(cli, office, postbox, name):
    office.publish(units=[name], register=name)
    outcome = cli("send", office.settings(postbox.port, recipients={name: "north@example.org"}), "--confirm")
    assert outcome.code == 0 and postbox.recipients == ["north@example.org"]
    assert set(postbox.letters[0].keys()) == HEADERS and postbox.letters[0]["Subject"].isprintable()
    assert postbox.received[0].content.isascii() and "\x1b" not in outcome.out + outcome.err


def test_display_names_and_international_domains_arrive_whole(cli, office, postbox):
    office.publish()
    email = {"from": '"Registre, Genève" <r@example.org>', "recipients": {"North": "Zoë <z@bücher.example>"}}
    cli("send", office.settings(postbox.port, **email), "--confirm")
    assert (postbox.received[0].mail_from, postbox.recipients) == ("r@example.org", ["z@xn--bcher-kva.example"])
    assert [box.display_name for box in postbox.letters[0]["From"].addresses] == ["Registre, Genève"]


@pytest.mark.parametrize(
    "address", ["a@example.org\r\nBcc: b@example.org", "a@example.org, b@example.org", "a@x.org, B <b@x.org>", "north"]
)
def test_what_is_not_one_address_stops_everything(cli, office, postbox, address):
    office.publish()
    outcome = cli("send", office.settings(postbox.port, recipients=RECIPIENTS | {"South": address}), "--confirm")
    assert outcome.code == 2 and "not one e-mail address" in outcome.err and postbox.asked == []


def test_a_missing_report_stops_everything(cli, office, postbox):
    (office.publish().folder / "units/unit-2.html").unlink()
    outcome = cli("send", office.settings(postbox.port), "--confirm")
    assert outcome.code == 2 and "unit-2.html cannot be read" in outcome.err and postbox.asked == []


def test_prefect_is_not_told_whose_report_is_missing(office, postbox):
    run = office.publish()
    (run.folder / "units/unit-2.html").unlink()
    with pytest.raises(InputError, match=f"send --run {run.name}") as raised:
        deliver.fn(load_settings(office.settings(postbox.port)), run, True)
    assert "unit-2" not in str(raised.value) and raised.value.__context__ is None and postbox.asked == []


def test_a_run_that_was_replaced_is_sent_only_by_name_and_with_a_warning(cli, office, postbox):
    old, new = office.publish(run="20260101-000000-0000000"), office.publish()
    settings = office.settings(postbox.port)
    assert json.loads(cli("send", settings, "--json").out)["run"] == new.name
    outcome = cli("send", settings, "--run", old.name, "--json")
    assert json.loads(outcome.out)["run"] == old.name and f"{new.name} has replaced this one" in outcome.err


def test_a_run_without_units_says_why_there_is_nothing_to_send(cli, office, postbox):
    office.publish(units=())
    assert "no unit reports" in cli("send", office.settings(postbox.port), "--confirm").err
