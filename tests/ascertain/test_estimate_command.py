import json
import subprocess
import sys

import pandas as pd
import pytest

from tests.estimation.test_two_sources import HUNTINGTON
from tests.registers import PUBLISHED

ANOPHTHALMIA, BRAGA = PUBLISHED / "anophthalmia.csv", PUBLISHED / "vision_braga.csv"


@pytest.fixture
def printed(cli):
    def run(*arguments):
        outcome = cli("estimate", *arguments, "--json")
        assert outcome.code == 0, outcome.err
        return json.loads(outcome.out)

    return run


def rounded(interval, digits=0):
    return tuple(round(interval[key], digits) for key in ("estimate", "lower", "upper"))


def flat(text):
    return " ".join(text.split())


def test_json_matches_the_eurocat_report(printed):
    result = printed(ANOPHTHALMIA, "--method", "eurocat")
    assert list(result)[:4] == ["format", "method", "level", "estimates"]
    assert (result["format"], result["method"], result["level"]) == (1, "eurocat", 0.95)
    assert rounded(result["estimates"][0]["total"]) == (577, 500, 686)
    assert result["sources"] == ["hosps", "ped", "genetics", "distrs", "other"]


def test_what_was_read_comes_before_the_answer_and_the_sources_are_named(cli):
    text = flat(cli("estimate", ANOPHTHALMIA, "--method", "eurocat").out)
    read, answer = text.split("We estimate that ")
    assert read.startswith("Read 32 rows as 382 cases. Cases by source: hosps 96, ")
    assert answer.startswith("66.2% of all cases were found (95% interval: 55.7% to 76.3%).")
    assert "Sources: hosps, ped, genetics, distrs, other." in text


def test_strata_match_hook_and_regal(printed):
    flags = ("--by", "source", "--method", "chapman", "--interval", "goodness-of-fit", "--level", 0.9)
    whole, *strata = printed(PUBLISHED / "huntington.csv", *flags)["estimates"]
    names = pd.read_csv(PUBLISHED / "huntington.csv")["source"].unique()
    assert whole["stratum"] == {}
    assert {each["stratum"]["source"]: rounded(each["missing"]) for each in strata} == dict(
        zip(names, HUNTINGTON, strict=True)
    )


@pytest.mark.parametrize(
    "counts", [(222, 1296, 310), (222, "1,296", 310), ("222,1296,310",), ("--counts", "222,1296,310")]
)
def test_three_counts_match_goldman(printed, counts):
    [estimate] = printed(*counts, "--method", "chapman", "--interval", "pearson")["estimates"]
    assert rounded(estimate["missing"]) == (1802, 1501, 2178)


def test_prevalence_matches_ramos(printed, cli):
    flags = (BRAGA, "--method", "fixed", "--interval", "profile", "--population", "181,494", "--per", 100)
    [rate] = printed(*flags)["indices"]["prevalence"]
    assert (round(rate["found"]["estimate"], 2), rounded(rate["corrected"], 2)) == (0.46, (1.59, 1.33, 1.93))
    assert "1.59 (1.33 to 1.93)" in cli("estimate", *flags).out


def test_terms_and_criterion_reach_the_method(printed):
    fixed = printed(BRAGA, "--method", "fixed", "--terms", "primary_care:association,hospital:association")
    best = printed(ANOPHTHALMIA, "--method", "best", "--criterion", "bic", "--max-order", 2)
    assert [round(result["estimates"][0]["total"]["estimate"], 2) for result in (fixed, best)] == [2761.47, 470.77]
    assert round(printed(BRAGA, "--method", "fixed", "--terms", "none")["estimates"][0]["total"]["estimate"]) == 2884


def test_an_odds_ratio_is_assumed_by_a_two_source_method_and_shown_beside_any_other(printed, cli):
    assert printed(10, 30, 20, "--method", "petersen", "--odds-ratio", 2)["estimates"][0]["total"]["estimate"] == 180
    beside = printed(10, 30, 20, "--odds-ratio", 2)
    assert beside["estimates"] == printed(10, 30, 20)["estimates"]
    assert [row["figures"]["total"]["estimate"] for row in beside["sensitivity"]["under_odds_ratios"]] == [120, 180]
    assert "makes completeness too high" in flat(cli("estimate", 10, 30, 20, "--odds-ratio", 2).out)


def test_a_two_source_method_on_more_sources_shows_every_pair(cli):
    text = cli("estimate", BRAGA, "--method", "chapman").out
    assert "2,487 (1,877 to 3,403)" in text
    assert "hospital and the rest" in text


def test_an_assumption_reaches_the_average(printed):
    def upper(*flags):
        return printed(100, 300, 200, *flags)["estimates"][0]["total"]["upper"]

    # At an odds ratio of 6 the total is 600 + 6 × 300 × 200 / 100.
    assert upper() < 4200 < upper("--assume", "two-source-odds-ratios=1,6")


@pytest.mark.parametrize(("target", "verdict"), [(0.5, "met"), (0.7, "cannot tell"), (0.8, "not met")])
def test_a_target_is_judged_by_the_interval(printed, target, verdict):
    result = printed(ANOPHTHALMIA, "--method", "eurocat", "--target", target)
    assert (result["target"]["completeness"], result["target"]["verdict"]) == (target, verdict)


def test_sensitivity_prints_every_part_and_the_picture(cli):
    text = flat(cli("estimate", ANOPHTHALMIA, "--method", "eurocat", "--sensitivity").out)
    assert "eurocat * . . . [---o----] . 66.2% (55.7% to 76.3%)" in text
    assert "latent-class ." in text
    for published in ("190 to 315", "483 (276 to 846)", "168 (132 to 1,171)", "150 (98 to 230)", "hosps 96 59.4%"):
        assert published in text


def test_a_total_raised_to_the_cases_found_says_so_beside_the_answer(cli):
    text = cli(
        "estimate", BRAGA, "--method", "petersen", "--sources", "primary_care,association", "--by", "hospital"
    ).out
    assert "no proof that none are missing" in flat(text.split("\n\n")[1])
    assert ("Whole register !" in text, "hospital: 0 !" in text) == (True, False)
    # Here the cases found are twelve times the model's total, too many to raise it to.
    assert "hospital: 1 556 No estimate." in flat(text)


def test_warnings_go_to_standard_error(cli):
    outcome = cli("estimate", 3, 30, 20, "--method", "chapman")
    assert "Only 3 cases are in both" in outcome.err
    assert "Warning" not in outcome.out


def test_no_overlap_is_an_answer_and_not_an_error(cli, printed):
    flags = (0, 30, 20, "--sensitivity", "--population", 1000, "--target", 0.9, "--odds-ratio", 2)
    assert printed(*flags)["estimates"][0]["status"] == "not_estimable"
    assert cli("estimate", *flags).out.startswith("Completeness cannot be estimated. No case was captured by more")


def test_the_readers_options_are_passed_on(printed, tmp_path):
    file = tmp_path / "table.txt"
    file.write_text("Отчёт\nа|б|число\n1|1|10\n1|0|30\n0|1|20\n", encoding="koi8-r")
    flags = ("--encoding", "koi8-r", "--delimiter", "|", "--header-line", 2, "--count-column", "число")
    result = printed(file, *flags, "--sources", "б,а", "--method", "petersen")
    assert (result["sources"], result["estimates"][0]["total"]["estimate"]) == (["б", "а"], 120)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "either a table or three counts"),
        (("absent.csv",), "absent.csv"),
        (("my", "file.csv"), "Put quotes"),
        ((1, 2), "Three counts are needed, not 2"),
        ((1, -2, 3.5), "The count 3.5 is not a whole number"),
        ((222, "1.296", 310), "not a plain number"),
        ((0, 0, 0), "no cases"),
        (("--counts", "1,nan,3"), "The count nan"),
        ((1, 2, 3, "--by", "sex"), "no columns"),
        ((1, 2, 3, "--sources", "a,a"), "two different names"),
        ((BRAGA, "--counts", "1,2,3"), "either a table or three counts"),
        ((BRAGA, "--method", "eurocta"), "Did you mean eurocat?"),
        ((BRAGA, "--method", "fixed", "--terms", "hospital:gp"), '"gp", which is not a source'),
        ((BRAGA, "--terms", "hospital:association"), "does not take `terms`"),
        ((BRAGA, "--sources", "hospital"), "only one source"),
        ((BRAGA, "--odds-ratio", 0), "odds ratio is 0"),
        ((BRAGA, "--population", 181), "fewer than the 842 cases"),
        ((BRAGA, "--population", "nan"), "The population is nan"),
        ((BRAGA, "--assume", "unseen_dependance=1"), "Did you mean unseen_dependence?"),
        ((BRAGA, "--assume", "unseen_dependence"), "NAME=NUMBER"),
        ((BRAGA, "--assume", "unseen_dependence=1", "--method", "best"), "Only the method average"),
        ((BRAGA, "--header-line", 0), "header_line"),
        ((BRAGA, "--encoding", "klingon"), "not a known encoding"),
        ((BRAGA, "--delimiter", "ab"), "cannot be the delimiter"),
    ],
)
def test_a_wrong_call_gets_exit_code_2_and_a_message(cli, arguments, message):
    outcome = cli("estimate", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_every_mistake_in_the_flags_is_reported_at_once(cli):
    flags = ("--level", 95, "--target", 95, "--seed", -1, "--odds-ratio", -1, "--assume", "x=1")
    assert len(cli("estimate", BRAGA, *flags).err.splitlines()) == 5


@pytest.mark.parametrize("flags", [(), ("--json",), ("--sources", "b,c"), ("--terms", "b:c")])
def test_control_characters_in_a_file_never_reach_the_terminal(cli, tmp_path, flags):
    file = tmp_path / "table.csv"
    file.write_text("a\x1b[2J,b,kind,count\n1,1,x\x9b\x07,5\n1,0,y,30\n0,1,y,20\n", encoding="utf-8")
    outcome = cli("estimate", file, "--by", "kind", "--method", "fixed", *flags)
    assert "[2J" in outcome.out + outcome.err
    assert (outcome.out + outcome.err).replace("\n", "").isprintable()


def test_the_default_method_imports_nothing_slow():
    slow = ("prefect", "great_expectations", "statsmodels", "matplotlib", "scipy.stats", "scipy.optimize")
    program = f"from ascertain.cli import main; import sys; main(); print([m for m in {slow} if m in sys.modules])"
    done = subprocess.run([sys.executable, "-c", program, "estimate", ANOPHTHALMIA], capture_output=True, text=True)
    assert "\nWe estimate" in done.stdout
    assert done.stdout.splitlines()[-1] == "[]"


def test_an_interval_wholly_under_the_cases_found_is_not_printed_as_100_percent(cli, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("a,b,count\n0,0,500\n1,0,20\n0,1,20\n1,1,20\n")
    printed = cli("estimate", table, "--method", "petersen").out
    assert "\nCompleteness cannot be estimated. The model expects fewer cases" in printed
    assert "100.0%" not in printed
