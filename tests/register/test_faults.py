import traceback

import pytest

from estimation.errors import InputError
from register.faults import Fault, withholding_data

CELL = "PATIENT" + "-17"


def test_a_librarys_error_never_carries_its_text_out():
    with pytest.raises(Fault, match="ValueError") as raised:
        withholding_data(float)(CELL)
    assert CELL not in "".join(traceback.format_exception(raised.value))


def test_an_input_error_keeps_its_text_and_loses_its_cause():
    @withholding_data
    def read():
        try:
            float(CELL)
        except ValueError as error:
            raise InputError("line 3 is not a number") from error

    with pytest.raises(InputError, match="line 3") as raised:
        read()
    assert CELL not in "".join(traceback.format_exception(raised.value))
