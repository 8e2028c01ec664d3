import threading
import time

from intake.waiting import Watch, read_settled
from register.settings import load_settings
from tests.registers import random_rows, write_extract, write_register


def test_a_file_that_is_still_being_copied_is_read_only_when_whole(tmp_path):
    rows = random_rows()
    settings = load_settings(write_register(tmp_path, rows))
    extract = tmp_path / "extract.csv"
    content = extract.read_bytes()
    extract.write_bytes(content[:1000])

    def copy():
        with extract.open("ab", buffering=0) as stream:
            for start in range(1000, len(content), 1000):
                time.sleep(0.08)
                stream.write(content[start : start + 1000])

    copying = threading.Thread(target=copy)
    copying.start()
    assert len(read_settled(settings, seconds=1).rows) == len(rows)
    copying.join()


def test_a_watch_reports_each_change_once_and_only_when_it_has_ended(tmp_path):
    watch = Watch(write_register(tmp_path, random_rows()))
    assert [watch.changed(), watch.changed()] == [True, False]
    write_extract(tmp_path, random_rows(seed=1))
    assert [watch.changed(), watch.changed(), watch.changed()] == [False, True, False]
