import sys

import pytest
from aiosmtpd.smtp import AuthResult

from tests.mail.conftest import EVERYONE
from tests.processes import Shell

SAVE_SECRET = """
from flows.server import connected, temporary_server

with temporary_server() as server, connected(server):
    from prefect.blocks.system import Secret

    Secret(value="walnut").save("mail-password")
"""


@pytest.mark.server
@pytest.mark.filterwarnings("ignore:Session.login_data is deprecated")
def test_send_takes_the_password_from_a_prefect_secret(office, start_postbox, certified):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == b"walnut", handled=False)

    postbox = start_postbox(tls_context=certified(), auth_required=True, authenticator=check)
    office.publish()
    shell, login = Shell.at(office.folder / "prefect"), {"ca_file": "ca.pem", "username": "auditor"}
    settings = office.settings(postbox.port, password_block="mail-password", **login)

    refused = shell.run("ascertain", "send", settings, "--confirm", code=2)
    assert "'mail-password'" in refused.stderr and "Traceback" not in refused.stderr

    shell.run(sys.executable, "-c", SAVE_SECRET)
    done = shell.run("ascertain", "send", settings, "--confirm")
    assert postbox.recipients == EVERYONE and "walnut" not in done.stdout + done.stderr
