"""What a heading suggests that its column holds, in English and the larger European languages."""

import re
import unicodedata

# Each is matched against the heading's words, in lower case, without accents and joined by spaces.
CASE = (
    r"\b(case|fall|cas|caso|casus) ?(id|no|nr|num\w*|ref\w*|key|code)?$"
    r"|\b(id|no|num\w*) (de |du )?(case|cas|caso)$|numloc",
    r"\b(patient\w*|pat|person|subject|participant|child|baby|pregnancy|study|regist\w*) ?(id|no|nr|num\w*|ref|key)\b"
    r"|^(patient|person|subject|participant) ?code$"
    r"|\b(id|no|nr|num\w*|cod\w*) (de |du |del )?(pa[tcz]ient\w?|person\w*)$|\bu?subj ?id\b"
    r"|^(person|subject|child|baby|pregnancy)$|\bdossier$",
    r"\b(record ?id|id|pid|uid|identif\w*|mrn|nhs ?(no|number)|patient|ref\w*|key)\b",
)
SOURCE = (
    r"^(data |notif\w* |report\w* )?(source|src|quelle|fuente|fonte|bron|kilde|kalla|zrodlo)( (name|code|type|id))?$",
    r"source|\b(src|channel|notifier|reporter|(notified|reported) by|origin|melder|\w*quellen?|fuentes?|fonte|bron)\b",
)
SOURCES = (
    *SOURCE,
    r"notif|ascertain|^(lists?|kilder|kallor|bronnen)$",
    r"^(reported|informed|found|identified|detected|seen)( (by|in|to|from|via))?$",
)
"""Of a checkbox field or a column of lists."""
LABEL = (
    r"\blabel\b|spont|solicit|\b(report\w*|notif\w*|ascertainment) ?(type|kind|mode)\b|meldungsart|meldeart",
    r"^(type|kind|mode|how|art|tipo|typ|requested|asked|prompted)$|\btype (of|de) (report|notif)",
)
LABEL_WORD = r"spont|soll?[ie]cit|request|asked|prompted|passiv|chased|angef|aufgef|demand|richiest"
"""What a cell that holds a label may say."""
EPISODE = r"(tumou?r\w?|tumeur|cancer|neoplasm|malignancy|lesion|primary|episode|pregnancy|f\w?etus|infection)"
"""What one patient can have twice, each a case."""
VISIT = r"visit|follow ?up|\b(encounter|wave|instance|instrument|event name|besuch|bezoek)\b"
UNIT = (
    r"hospital|\bhosp\b|hopital|ospedale|krankenhaus|ziekenhuis|szpital|sjukhus|sygehus|sairaala|больница|\bunit\b"
    r"|data access group",
    r"\b(cent(re|er|ro)|site|clinic|klinik|facility|trust|maternit[ye]|institution|provider|practice|zentrum)\b",
)
RECEIVED = (
    r"receiv|receipt|\b(recd|rcvd?)\b|eingang|erhalten|recu|recib|recep|ontvang",
    r"notif|report|meld|entered|entry|regist",
)
CASE_DATE = (
    r"\b(lmp|case date|index|incidence|diagnos\w*|dx|onset|event)\b|diagnos",
    r"\b(edd|deliver\w*|outcome|admis\w*)\b|^(date|datum|fecha|data|dato)$",
    r"date|datum|fecha|\b(dt|dob|data|birth|born|year|quarter)\b",
)
NUMBERING = r"\b(id|no|nr|num\w*|ref|key)$"
BIRTH = r"birth|\b(dob|born)\b|geburt|naiss|nacim|nasc|geboort"
NOT_THE_CASE_DATE = r"\b(mother\w*|maternal|father\w*|mo|death|died|export\w*|updated?|modified|created)\b"
PERSONAL = (
    r"name|\b(nom|prenom|nombre|apellidos?|cognome|nome|naam|voornaam|achternaam|navn|namn|initials?|first|last|given"
    r"|family|id|pid|uid|identif\w*|no|nr|num\w*|mrn|nhs|ssn|dob|post ?code|zip|plz|address|street|phone|tel|e ?mail"
    r"|notes?|comments?|remarks?|user|by|clerk|staff|doctor|dr|gp|consultant|physician|clinician|midwife|nurse)\b"
    r"|nimi$|(navn|namn|naam)$|\b(imie|nazwisko|jmeno|prijmeni|sobrenome|apelido|prenume|nume|[fls]n|имя|фамилия|фио)\b"
    r"|^(mother|father|parent|patient|child|baby|person)$"
)
ATTRIBUTE = (
    r"chromosom|syndrom|ethnic|\b(sex|gender|male|female|geschlecht|sexe|sexo|outcome|visible|sever\w*|race|region|area"
    r"|district|urban|rural|stage|grade|group|band|category|class|subtype|type|twins?|multiple|isolated|preterm|alive"
    r"|dead|died|deceased|live ?(born|birth)|stillb\w*|smok\w*|status|agegroup|age"
    r"|hospitali[sz]ed|admitted|vaccinated|pregnant)\b"
)
CLINICAL = r"sympt|comorb|diabet|hypertens|\b(hiv|fever|cough|rash|icu|travel\w*|treated|confirmed|imported)\b"
"""What may describe a case, and may as well name a list of such cases."""
BOOKKEEPING = r"\b(complete|consent\w*|valid\w*|verified|checked|deleted|duplicate|excluded|ruled ?out|redcap)\b"


def words(heading: str) -> str:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(letter))
    plain = plain.replace("ł", "l").replace("ø", "o")
    return " ".join(re.findall(r"[^\W\d_]+|[0-9]+", re.sub("(?<=[a-z])(?=[A-Z])", " ", plain).lower()))


def suggests(heading: str, *patterns: str) -> bool:
    return any(re.search(pattern, words(heading)) for pattern in patterns)


def best_named(headings: list[str], patterns: tuple[str, ...]) -> list[str]:
    """Those that match the first pattern that any matches."""
    for pattern in patterns:
        if matches := [heading for heading in headings if suggests(heading, pattern)]:
            return matches
    return []
