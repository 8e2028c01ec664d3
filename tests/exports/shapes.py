"""Simulated registers, and the ways in which an export may lay one out. Each way is drawn at random in its details."""

import random
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

import pandas as pd

NAMES = ["lab", "clinic", "ward", "pathology", "genetics"]


@dataclass
class Register:
    """Each case is its number, the places of its sources, its date and its hospital."""

    sources: list[str]
    cases: list[tuple[int, list[int], date, str]]
    chance: random.Random

    @classmethod
    def simulate(cls, seed, size, sources):
        chance, cases = random.Random(seed), []
        shares = [chance.uniform(0.25, 0.6) for _ in range(sources)]
        while len(cases) < size:
            if places := [place for place, share in enumerate(shares) if chance.random() < share]:
                day = date(2022, 1, 1) + timedelta(chance.randrange(730))
                cases.append((1001 + len(cases), places, day, chance.choice(["North", "South", "East"])))
        return cls(NAMES[:sources], cases, chance)

    def pick(self, *options):
        return self.chance.choice(options)

    def patterns(self):
        return Counter(frozenset(places) for _, places, _, _ in self.cases)

    def details(self, day, hospital):
        return {"diagnosis_date": day, "hospital": hospital}

    def noise(self):
        """What describes a case, and is no source, identifier or count."""
        yes_no = self.pick("yes", "no")
        return {"sex": self.pick(1, 2), "age": self.chance.randrange(90), "died": yes_no, "grams": self.grams()}

    def grams(self):
        return self.chance.randrange(200, 450) * 10

    def marks(self, places, headings, yes=1, no=0):
        return {heading: yes if place in places else no for place, heading in enumerate(headings)}

    def boxes(self, field="source"):
        return [f"{field}___{place + 1}" for place in range(len(self.sources))]


def _a_row_each(register, cells):
    identifier = register.pick("case_id", "record_id", "Fallnummer", "id")
    return [
        {identifier: number} | register.details(*details) | cells(places, details[0]) | register.noise()
        for number, places, *details in register.cases
    ]


def visits(register):
    labelled = register.pick(True, False)
    record, event = register.pick(
        ("Record ID", "Event Name") if labelled else ("record_id", "redcap_event_name"),
        ("Study number", "Event Name") if labelled else ("kennung", "redcap_event_name"),
        ("patient_id", "visit"),
        ("lopnr", "omgang"),
    )
    boxes = [f"Notified by (choice={name})" for name in register.sources] if labelled else register.boxes()
    boxes = register.pick(boxes, register.sources)
    yes, no = ("Checked", "Unchecked") if labelled else (1, 0)
    later, most, rows = register.pick("empty", "no", "copied", "spread"), register.pick(3, 8), []
    later = "empty" if record == "lopnr" and later == "copied" else later
    for number, places, *details in register.cases:
        count = register.chance.randint(2, most)
        on = {place: register.chance.randrange(count) if later == "spread" else 0 for place in places}
        for visit in range(count):
            own = places if later == "copied" else [place for place in places if on[place] == visit]
            marks = register.marks(own, boxes, yes, "" if visit and later == "empty" else no)
            about = {"weight": register.chance.randrange(55, 70)} if visit else register.details(*details)
            rows.append({record: number, event: f"visit {visit}"} | about | marks)
    return rows


def details_on_a_base_row(register):
    record, form = register.pick(
        ("record_id", "redcap_repeat_instrument"), ("Record ID", "Repeat Instrument"), ("case_id", "row_kind")
    )
    rows = []
    for number, places, *details in register.cases:
        rows.append({record: number, form: ""} | register.details(*details) | register.noise())
        rows += [{record: number, form: "notification", "source": register.sources[place]} for place in places]
        follow_up = {record: number, form: "follow_up", "weight": register.chance.randrange(55, 70)}
        rows += [follow_up] * register.pick(0, 0, 2)
    return rows


def second_tumours(register):
    heading, whole = register.pick(("tumour_id", True), ("tumor_no", False), ("Tumornummer", False), ("seq", False))
    long, rows, patient, place_in_patient = heading == "seq" or register.pick(True, False), [], 5000, 0
    for number, places, *details in register.cases:
        second = number % 6 == 0
        patient, place_in_patient = (patient, 2) if second else (patient + 1, 1)
        row = {"patient_id": patient, heading: f"T{number}" if whole else place_in_patient} | register.details(*details)
        if long:
            rows += [row | {"source": register.sources[place]} for place in places]
        else:
            rows.append(row | register.marks(places, register.sources))
    return rows


def numbered_in_each_hospital(register):
    rows, last = [], Counter()
    for _, places, day, hospital in register.cases:
        last[hospital] += 1
        row = {"case_no": last[hospital]} | register.details(day, hospital)
        rows += [row | {"source": register.sources[place]} for place in places]
    return rows


def several_in_one_cell(register):
    heading = register.pick("source", "sources", "Notified by")
    join = register.pick("; ".join, ",".join, "|".join, " + ".join, "\n".join, "/".join, " ".join, ";#".join, str)
    return _a_row_each(register, lambda places, _: {heading: join([register.sources[place] for place in places])})


def numbered_slots(register):
    heading, none = register.pick("source_{}", "Source {}", "quelle{}"), register.pick("", "NA", 9)
    names = register.pick(register.sources, range(1, len(register.sources) + 1))

    def cells(places, _):
        order = [names[place] for place in register.chance.sample(places, len(places))] + [none] * len(names)
        return {heading.format(slot + 1): order[slot] for slot in range(len(names))}

    return _a_row_each(register, cells)


def a_date_for_each_source(register):
    heading, pattern = (
        register.pick("{}_date", "Date seen by {}", "{}"),
        register.pick("%Y-%m-%d", "%d/%m/%Y", "%d%b%Y"),
    )
    headings, none = [heading.format(name) for name in register.sources], register.pick("", "NA", "-")
    rows = _a_row_each(register, lambda places, day: register.marks(places, headings, day.strftime(pattern), none))
    return rows if register.pick(True, False) else pd.DataFrame(rows).drop(columns="diagnosis_date")


def labels_as_ticks(register):
    headings = register.pick(
        register.boxes(), [f"Source (choice={name})" for name in register.sources], register.sources
    )
    words = [name.title() for name in register.sources]
    return _a_row_each(register, lambda places, _: {h: words[p] * (p in places) for p, h in enumerate(headings)})


def other_marks(register):
    yes, *noes = register.pick(
        (1, 2), ("TRUE", "FALSE", "N/A"), ("x", "-"), ("Yes", "n/a"), (1, 0, "—"), ("pos", "neg"), ("да", "нет")
    )
    return _a_row_each(register, lambda places, _: register.marks(places, register.sources, yes, register.pick(*noes)))


def one_field_among_others(register):
    boxes = register.boxes(register.pick("source", "heard_from"))

    def cells(places, _):
        symptoms = {f"symptom___{box}": int(register.chance.random() < 0.3) for box in (1, 2, 3)}
        race = register.marks([register.pick(0, 1)], ["race___1", "race___2"])
        return symptoms | race | register.marks(places, boxes) | {"consent": 1, "form_complete": 2}

    return _a_row_each(register, cells)


def histories(register):
    heading, (yes, no), as_number = (
        register.pick("ch", "pattern", "Muster"),
        register.pick("10", "YN", "+-"),
        register.pick(0, 1),
    )

    def cells(places, _=None):
        history = "".join(register.marks(places, register.sources, yes, no).values())
        return {heading: int(history) if as_number and yes == "1" else history}

    if register.pick(True, False):
        return _a_row_each(register, cells)
    counts = register.pick("freq", "antal", "wie viele")
    return [cells(places) | {counts: count} for places, count in register.patterns().items()]


def counts_under_any_heading(register):
    heading, by_hospital = register.pick("total", "__count__", "lukumäärä", "例数", "x", "babies"), register.pick(0, 1)
    counts = Counter((frozenset(places), hospital * by_hospital) for _, places, _, hospital in register.cases)
    return [
        register.marks(places, register.sources) | {heading: count} | ({"hospital": hospital} if by_hospital else {})
        for (places, hospital), count in counts.items()
    ]


def lists_with_counts(register):
    return [
        {"sources": "+".join(register.sources[place] for place in sorted(places)), "n": count}
        for places, count in register.patterns().items()
    ]


def rows_of_dashes(register):
    rows = _a_row_each(register, lambda places, _: register.marks(places, register.sources))
    for place in (0, len(rows) // 2, len(rows) + 2):
        rows.insert(place, dict.fromkeys(rows[0], register.pick("-", "---", "====")))
    return rows


WITH_A_ROW_FOR_EACH_NOTIFICATION = (details_on_a_base_row, second_tumours, numbered_in_each_hospital)
SHAPES = (
    *WITH_A_ROW_FOR_EACH_NOTIFICATION,
    *(visits, several_in_one_cell, numbered_slots, a_date_for_each_source, labels_as_ticks, other_marks),
    *(one_field_among_others, histories, counts_under_any_heading, lists_with_counts, rows_of_dashes),
)


def write(register, shape, file):
    frame = pd.DataFrame(shape(register), dtype=object)
    frame.to_csv(file, index=False, sep=register.pick(",", ";", "\t"))
    return frame
