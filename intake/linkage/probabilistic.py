"""Matching by the model of Fellegi and Sunter, which Splink trains and applies."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from estimation.errors import InputError
from estimation.result import Caveat
from intake.linkage.deterministic import unspoilt_parts
from intake.linkage.fields import Field, Kind
from intake.linkage.pairs import LARGEST_BLOCK, Grade, Matches, Pair, block_sizes, unsearched_notes
from intake.linkage.profiles import Positions, Profiles, joint_codes

FEWEST_LINKS_TO_TRAIN = 100

# For each kind, how often two different people agree, and nearly agree. Training replaces these round figures.
_BY_CHANCE: dict[Kind, tuple[float, float]] = {
    "name": (0.005, 0.005),
    "initials": (0.005, 0.1),
    "date": (0.0001, 0.002),
    "sex": (0.5, 0),
    "postcode": (0.002, 0.01),
    "number": (0.00001, 0.0005),
    "case": (0.00001, 0.0005),
    "code": (0.1, 0),
}
# Training gives almost no weight to a disagreement that it did not meet, and that one alone would then veto a match.
_LEAST_M = 0.002


def require_splink() -> None:
    if find_spec("splink") is None:
        raise InputError(
            "Probabilistic matching needs Splink, which is not installed. Install ascertain with its `splink` extra "
            "(pip install 'splink>=5,<6' does the same), or match deterministically."
        )


def match_by_probability(profiles: Profiles, sources: Positions, doubtful: tuple[float, float], seed: int) -> Matches:
    """`sources` numbers each record's list. A pair whose probability lies within `doubtful` is doubtful."""
    require_splink()
    fields = _independent_fields(profiles)
    # Exact matches between lists must be among the training pairs, so each list has its own row for a profile.
    members = np.unique(np.stack([profiles.of_record, sources]), axis=1)[0]
    links = max(_links_on_keys(profiles, members), 1)
    trainable = links >= FEWEST_LINKS_TO_TRAIN and len(fields) > 2
    model = _untrained_model(fields, prior=min(links / max(len(members) * (len(members) - 1) / 2, 1), 0.01))
    with _quiet_database() as database:
        if trainable:
            model = _trained(
                model, database.register(_values(profiles, fields).iloc[members].pipe(_numbered)), fields, seed
            )
        scored = _scored(model, database, profiles, fields, doubtful[0])
    left, right = (scored[side].to_numpy(dtype=np.int64) for side in ("unique_id_l", "unique_id_r"))
    conflicts = profiles.conflicts(left, right).tolist()
    pairs = []
    for one, other, against, chance in zip(
        left.tolist(), right.tolist(), conflicts, scored["match_probability"], strict=True
    ):
        grade = Grade.SURE if chance >= doubtful[1] else Grade.LIKELY if chance >= 0.5 else Grade.POSSIBLE
        reason = f"the probability of a match is {min(chance, 0.99):.0%}"
        if grade == Grade.SURE and against:
            # The model takes fields to agree independently, so it is sure of twins.
            grade, reason = Grade.LIKELY, "the match is probable, but a field differs"
        pairs.append(Pair(one, other, grade, against, round(chance, 9), reason))
    untrained = Caveat(
        "linkage_untrained",
        f"The probabilities of a match rest on typical error rates, since training needs {FEWEST_LINKS_TO_TRAIN} "
        "matches on the keys and three fields. They are rough, so decide the doubtful pairs by hand.",
    )
    return Matches(pairs, (*([] if trainable else [untrained]), *unsearched_notes(profiles, _blocks(profiles, fields))))


def _independent_fields(profiles: Profiles) -> list[Field]:
    """Without initials or a whole name that only repeat other fields, which would count the same evidence twice."""
    filled = {name for name, codes in profiles.codes.items() if (codes >= 0).mean() > 0.9}
    repeats = (
        {"name", "initials"} if {"first_name", "last_name"} <= filled else {"initials"} if "name" in filled else ()
    )
    return [field for field in profiles.keys.fields if field.name not in repeats]


def _links_on_keys(profiles: Profiles, members: Positions) -> int:
    sizes = [block_sizes(profiles.blocks(fields)[members]) for fields in profiles.keys.sets]
    return max(int((size[(size > 0) & (size <= LARGEST_BLOCK)] - 1).sum()) // 2 for size in sizes)


def _values(profiles: Profiles, fields: Sequence[Field]) -> pd.DataFrame:
    """Columns are numbered, so that no heading of a user's reaches the SQL."""
    texts = pd.DataFrame({f"f{n}": profiles.values[field.name] for n, field in enumerate(fields)}, dtype="str")
    return texts.mask(texts == "")


def _numbered(frame: pd.DataFrame) -> Any:
    import pyarrow as pa

    return pa.Table.from_pandas(frame.assign(unique_id=np.arange(len(frame))), preserve_index=False)


def _untrained_model(fields: Sequence[Field], prior: float) -> dict[str, Any]:
    comparisons = []
    for n, field in enumerate(fields):
        left, right = f"f{n}_l", f"f{n}_r"
        agreeing, near = _BY_CHANCE[field.kind]
        slip = f"damerau_levenshtein({left}, {right}) <= 1"
        if field.kind == "date":
            slip += f" OR {left} = substr({right}, 1, 4) || substr({right}, 7, 2) || substr({right}, 5, 2)"
        if field.kind == "name":
            slip += f" OR jaro_winkler_similarity({left}, {right}) >= 0.92"
        levels = (
            [(f"{left} = {right}", 0.92, agreeing), (slip, 0.06, near)]
            if near
            else [(f"{left} = {right}", 0.98, agreeing)]
        )
        levels.append(("ELSE", 0.02, 1 - agreeing - near))
        empty = {"sql_condition": f"{left} IS NULL OR {right} IS NULL", "is_null_level": True}
        weighed = [{"sql_condition": sql, "m_probability": m, "u_probability": u} for sql, m, u in levels]
        comparisons.append({"output_column_name": f"f{n}", "comparison_levels": [empty, *weighed]})
    return {"link_type": "dedupe_only", "probability_two_random_records_match": prior, "comparisons": comparisons}


def _trained(model: dict[str, Any], records: Any, fields: Sequence[Field], seed: int) -> dict[str, Any]:
    from splink import Linker, block_on
    from splink.internals.exceptions import EMTrainingException

    linker = Linker(records, model, log_level=None)
    linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=seed)
    # A round cannot learn about the fields that it blocks on, so the second blocks on others than the first.
    rarest, *others = sorted(range(len(fields)), key=lambda n: _BY_CHANCE[fields[n].kind][0])
    for block in ([rarest], others[:2]):
        with suppress(EMTrainingException):
            rule = block_on(*(f"f{n}" for n in block))
            linker.training.estimate_parameters_using_expectation_maximisation(
                rule, estimate_without_term_frequencies=True, max_pairs=1e6
            )
    learnt = linker.misc.save_model_to_json()["comparisons"]
    for comparison, trained in zip(model["comparisons"], learnt, strict=True):
        for level, fit in zip(comparison["comparison_levels"][1:], trained["comparison_levels"][1:], strict=True):
            level["m_probability"] = max(fit.get("m_probability", level["m_probability"]), _LEAST_M)
            level["u_probability"] = fit.get("u_probability", level["u_probability"])
    return model


def _scored(
    model: dict[str, Any], database: Any, profiles: Profiles, fields: Sequence[Field], least: float
) -> pd.DataFrame:
    from splink import Linker, block_on

    frame = _values(profiles, fields)
    names = []
    for n, blocks in enumerate(_blocks(profiles, fields)):
        sizes = block_sizes(blocks)
        frame[f"b{n}"] = pd.Series(blocks, dtype="Int64").mask((sizes < 2) | (sizes > LARGEST_BLOCK))
        names.append(f"b{n}")
    rules = {"blocking_rules_to_generate_predictions": [block_on(name) for name in names]}
    linker = Linker(database.register(_numbered(frame)), model | rules, log_level=None)
    return linker.inference.predict(threshold_match_probability=least).as_pandas_dataframe()


def _blocks(profiles: Profiles, fields: Sequence[Field]) -> Iterator[Positions]:
    """Each set of keys; a date or a number alone; any two other fields; one of those with half a date."""
    alone = [field for field in fields if field.kind in ("date", "number", "case")]
    others = [field for field in fields if field.kind in ("name", "initials", "postcode")]
    for together in (*profiles.keys.sets, *([field] for field in alone), *combinations(others, 2)):
        yield profiles.blocks(together)
    for half in (half for field in alone if field.kind == "date" for half in unspoilt_parts(profiles, field)):
        for field in others:
            yield joint_codes([half, profiles.codes[field.name]])


@contextmanager
def _quiet_database() -> Iterator[Any]:
    """Splink on a database that spills no record to disk, fetches no extension and prints nothing."""
    import duckdb
    from splink import DuckDBAPI

    logger = logging.getLogger("splink")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    offline: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "temp_directory": "",
    }
    try:
        with duckdb.connect(config=offline) as connection:
            connection.execute("SET enable_progress_bar = false")
            yield DuckDBAPI(connection)
    finally:
        logger.setLevel(level)
