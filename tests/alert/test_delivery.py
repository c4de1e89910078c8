import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from srgm_engine.errors import SrgmError
from tests.support.site import HEADLINE_ONLY, after_week, release_rows
from tests.support.smtp import free_port, smtp_server

SPIKED = [28, 24, 20, 18, 16, 13, 11, 10, 70]
TONIGHT = after_week(9)
ANN, BOB = "qa@example.org", "lead@example.org"
PASSWORD, ENCODED = "p@ss/w0rd", "p%40ss%2Fw0rd"
pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")


def mail_to(site, url, to=(ANN,), more=""):
    alerts = f'[alerts]\nsmtp_url = "{url}"\nto = {list(to)}\nmail_kinds = ["lost_stability"]\n'
    site.configure(HEADLINE_ONLY + alerts + more)
    site.load(release_rows(SPIKED))


def is_sent(site):
    return site.column("SELECT sent_at FROM alerts WHERE is_mailed") != [None]


@pytest.fixture
def secured(tmp_path):
    """Starts a server that demands TLS and a login."""
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")

    def check(server, session, envelope, mechanism, login):
        return AuthResult(
            success=(login.login, login.password) == (b"srgm", PASSWORD.encode()), handled=False
        )

    def start(scheme, name="127.0.0.1"):
        authority.issue_cert(name).configure_cert(context)
        tls = {"tls_context": context, "require_starttls": True}
        if scheme == "smtps":
            tls = {"ssl_context": context, "auth_require_tls": False}
        return smtp_server(authenticator=check, auth_required=True, **tls)

    return start


@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
def test_encrypted_mail_with_a_login(site, secured, scheme):
    with secured(scheme) as inbox:
        mail_to(site, f"{scheme}://srgm:{ENCODED}@127.0.0.1:{inbox.port}", more='ca_file = "ca.pem"')
        assert site.run(TONIGHT).problems == []
    assert (len(inbox.to(ANN)), is_sent(site)) == (1, True)


@pytest.mark.parametrize("scheme", ["smtp+starttls", "smtps"])
@pytest.mark.parametrize(
    ("name", "password", "more", "cause"),
    [
        ("127.0.0.1", ENCODED, "", "certificate that cannot be verified"),
        ("mail.example.org", ENCODED, 'ca_file = "ca.pem"', "certificate that cannot be verified"),
        ("127.0.0.1", "wr0ng-w0rd", 'ca_file = "ca.pem"', "refused the login"),
    ],
)
def test_a_wrong_certificate_or_password_sends_nothing(site, secured, scheme, name, password, more, cause):
    with secured(scheme, name) as inbox:
        mail_to(site, f"{scheme}://srgm:{password}@127.0.0.1:{inbox.port}", more=more)
        (problem,) = site.run(TONIGHT).problems
    assert cause in problem
    assert (inbox.mail, is_sent(site)) == ([], False)
    assert "w0rd" not in repr([problem, site.query("SELECT * FROM alert_deliveries, runs")])


def test_starttls_is_never_skipped(site, inbox):
    mail_to(site, f"smtp+starttls://127.0.0.1:{inbox.port}")
    assert "STARTTLS" in site.run(TONIGHT).problems[0]
    assert inbox.mail == []


@pytest.mark.slow
def test_mail_waits_while_the_server_is_down(each_site):
    port = free_port()
    mail_to(each_site, f"smtp://127.0.0.1:{port}")
    (problem,) = each_site.run(TONIGHT).problems
    assert f"127.0.0.1:{port}" in problem
    assert (each_site.status().state, is_sent(each_site)) == ("unstable", False)
    ((attempts, message_id),) = each_site.query("SELECT attempts, message_id FROM alert_deliveries")
    assert attempts == 3

    with smtp_server(port) as inbox:
        for _ in range(2):
            assert each_site.run(TONIGHT).problems == []
    assert [message["Message-ID"] for message in inbox.to(ANN)] == [message_id]
    assert is_sent(each_site)


@pytest.mark.slow
def test_a_server_that_hangs_costs_one_time_out_per_try(each_site, inbox):
    mail_to(each_site, inbox.url, (ANN, BOB), "timeout_seconds = 0.3")
    inbox.delay = 60
    assert "timed out" in each_site.run(TONIGHT).problems[0]
    assert each_site.column("SELECT attempts FROM alert_deliveries") == [3, 3]
    inbox.delay = 0
    mail_to(each_site, inbox.url, (ANN, BOB))
    each_site.run(TONIGHT)
    assert (len(inbox.to(ANN)), len(inbox.to(BOB))) == (1, 1)


@pytest.mark.slow
@pytest.mark.parametrize(("reply", "attempts"), [("550 No such user", 1), ("451 Try later", 3)])
def test_one_refused_recipient_delays_only_itself(each_site, inbox, reply, attempts):
    mail_to(each_site, inbox.url, (ANN, BOB))
    each_site.config.write_text(each_site.config.read_text().replace("= 0.05", "= 0.001"))
    inbox.refuse[BOB] = reply
    assert reply in each_site.run(TONIGHT).problems[0]
    assert dict(each_site.query("SELECT recipient, attempts FROM alert_deliveries")) == {
        ANN: 1,
        BOB: attempts,
    }
    assert not is_sent(each_site)

    inbox.refuse.clear()
    assert each_site.run(TONIGHT).problems == []
    assert (len(inbox.to(ANN)), len(inbox.to(BOB)), is_sent(each_site)) == (1, 1, True)


@pytest.mark.slow
def test_correcting_an_address_delivers_what_was_waiting(each_site, inbox):
    mail_to(each_site, inbox.url, (ANN, "laed@example.org"))
    inbox.refuse["laed@example.org"] = "550 No such user"
    assert each_site.run(TONIGHT).problems
    mail_to(each_site, inbox.url, (ANN, BOB))
    assert each_site.run(TONIGHT).problems == []
    assert (len(inbox.to(ANN)), len(inbox.to(BOB)), is_sent(each_site)) == (1, 1, True)


def test_each_recipient_gets_one_mail_about_their_own_releases(site, inbox):
    mail_to(site, inbox.url, more=f'[releases."Gamma"]\nto = ["{BOB}"]')
    rows = None
    for name in ("Alpha", "Beta", "Gamma"):
        rows = release_rows(SPIKED, release_id=name, rows=rows)
    site.load(rows)
    site.run(TONIGHT)
    (for_ann,), (for_bob,) = inbox.to(ANN), inbox.to(BOB)
    named = [
        [
            name
            for name in ("Alpha", "Beta", "Gamma")
            if name in mail["Subject"] + mail.get_body("plain").get_content()
        ]
        for mail in (for_ann, for_bob)
    ]
    assert named == [["Alpha", "Beta"], ["Gamma"]]


@pytest.mark.parametrize("down", ["tracker_url", "warehouse_url"])
def test_a_failed_run_mails_the_operator_without_the_password(site, inbox, down):
    site.load(release_rows(SPIKED))
    port = free_port()
    setattr(site, down, f"postgresql://srgm:{ENCODED}@127.0.0.1:{port}/x")
    site.configure(f'[alerts]\nsmtp_url = "{inbox.url}"\nto = ["{ANN}"]\noperator = ["ops@example.org"]')
    with pytest.raises(SrgmError, match=str(port)) as error:
        site.run(TONIGHT)
    ((recipients, message),) = inbox.mail
    assert recipients == ["ops@example.org"]
    assert str(error.value) in message.get_content()
    assert "w0rd" not in message.get_content()
    if down == "tracker_url":
        assert site.query("SELECT status, error FROM runs") == [("failed", str(error.value))]
