"""The settings module, run afresh under each environment."""

import os
import runpy
from types import SimpleNamespace
from urllib.parse import quote

import pytest
from django.core import signing
from kombu.utils.url import parse_url

from hra_site import data_dir


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(data_dir, "default_location", lambda: tmp_path / "data")
    (tmp_path / "file").touch()

    def load(**variables):
        with monkeypatch.context() as patch:
            patch.setattr(os, "environ", variables)
            return SimpleNamespace(**runpy.run_module("hra_site.settings"), variables=variables)

    return load


pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


def test_blank_means_the_default(load, capsys):
    usual = vars(load())
    blank = vars(load(**dict.fromkeys(usual["env"].names, "")))
    assert all(blank[name] == value for name, value in usual.items() if name.isupper())
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("name", "value", "setting", "expected"),
    [
        ("HRA_BASE_URL", " HTTPS://HRA.Example.org:443/ ", "CSRF_TRUSTED_ORIGINS", ["https://hra.example.org"]),
        ("HRA_BASE_URL", "http://bücher.example:8000", "BASE_URL", "http://xn--bcher-kva.example:8000"),
        ("HRA_BASE_URL", "http://[fd00::1]:80", "ALLOWED_HOSTS", ["localhost", "127.0.0.1", "[::1]", "[fd00::1]"]),
        ("HRA_TIME_ZONE", "europe/london", "TIME_ZONE", "Europe/London"),
        ("HRA_DEBUG", "Yes", "DEBUG", True),
        ("HRA_CALCULATION_SECONDS", " 60", "CALCULATION_SECONDS", 60),
        ("HRA_QUEUE", "$mine", "CELERY_TASK_DEFAULT_QUEUE", "$mine"),
        ("HRA_MAIL_FROM", "$afety <hra@example.org>", "DEFAULT_FROM_EMAIL", "$afety <hra@example.org>"),
        ("SECRET_KEY", "$" + "k" * 40, "SECRET_KEY", "$" + "k" * 40),
        ("CELERY_BROKER_URL", "redis+socket:///run/r.sock", "CELERY_BROKER_URL", "redis+socket:///run/r.sock"),
        ("CELERY_BROKER_URL", "amqp://u:p@a;amqp://u:p@b", "CELERY_BROKER_URL", "amqp://u:p@a;amqp://u:p@b"),
        ("EMAIL_URL", "consolemail://", "MAIL_ENABLED", True),
    ],
)
def test_what_is_understood(load, capsys, name, value, setting, expected):
    assert getattr(load(**{name: value}), setting) == expected
    assert capsys.readouterr().err == ""


def test_hosts(load):
    found = load(HRA_ALLOWED_HOSTS="a, B.example:8000 https://c/,*.d,.e,fd00::1,[fd00::2],*,").ALLOWED_HOSTS
    assert found[3:] == ["a", "b.example", "c", ".d", ".e", "[fd00::1]", "[fd00::2]", "*"]


@pytest.mark.parametrize("password", ["a/b", "12/b", "a?b=c", "a#b", "a@b/c", "100%", "%ab", "%41/", "[a]:;$é +", "/"])
@pytest.mark.parametrize("write", [str, lambda text: quote(text, safe="")], ids=["plain", "encoded"])
def test_a_password_in_a_url(load, password, write):
    found = load(
        DATABASE_URL=f"postgres://hra:{write(password)}@db:5433/hra?sslmode=require",
        CELERY_BROKER_URL=f"redis://:{write(password)}@queue/0",
        EMAIL_URL=f"smtp+tls://me@example.org:{write(password)}@mail:587",
    )
    database, broker = found.DATABASES["default"], parse_url(found.variables["CELERY_BROKER_URL"])
    assert (database["PASSWORD"], database["HOST"], database["OPTIONS"]["sslmode"]) == (password, "db", "require")
    assert (broker["password"], broker["hostname"]) == (password, "queue")
    assert ("me@example.org", password, "mail") == (found.EMAIL_HOST_USER, found.EMAIL_HOST_PASSWORD, found.EMAIL_HOST)


@pytest.mark.parametrize(
    ("url", "host", "name"),
    [
        ("postgres://u:p@db/hra?application_name=a@b", "db", "hra"),
        ("postgres://db:5432/hra?user=me@example.org", "db", "hra"),
        ("postgres://u:p@db/h@ra", "db", "h@ra"),
        ("postgres://u:p@a:1,b:2/hra", "a,b", "hra"),
        ("postgres://u:p@//run/postgresql/hra", "/run/postgresql", "hra"),
        ("postgres:///hra", "", "hra"),
        ("sqlite:///a@b.db", "", "a@b.db"),
    ],
)
def test_unusual_database_urls(load, url, host, name):
    database = load(DATABASE_URL=url).DATABASES["default"]
    assert (database["HOST"], database["NAME"]) == (host, name)


@pytest.mark.parametrize(
    ("name", "value", "cure"),
    [
        ("HRA_BASE_URL", "hra.example.org:8000", "must start with https://"),
        ("HRA_BASE_URL", "https://example.org/hra", "cannot have a path"),
        ("HRA_BASE_URL", "https://example.org?a", "a query"),
        ("HRA_BASE_URL", "https://me:hunter2@example.org", "a user"),
        ("HRA_BASE_URL", "https://example.org:99999", "bad host or port"),
        ("HRA_BASE_URL", "https://a, b", "bad host name"),
        ("HRA_TRUSTED_PROXIES", "nginx", "not names"),
        ("HRA_TRUSTED_PROXIES", "0.0.0.0/0", "List only the proxy"),
        ("HRA_TIME_ZONE", "../x", "Europe/London"),
        ("HRA_CALCULATIONS_A_MINUTE", "1,200", "whole number"),
        ("HRA_CALCULATION_SECONDS", "0", "1 or more"),
        ("HRA_MAIL_FROM", "a@example.org, b@example.org", "one address"),
        ("HRA_DATA_DIR", "file/data", "read and write"),
        ("HRA_QUEUE", "a/b", "slash"),
        ("DATABASE_URL", "hra:hunter2@db/hra", "not a URL"),
        ("DATABASE_URL", "mongo://hra:hunter2@db/hra", "not supported"),
        ("DATABASE_URL", "postgres://hra:hunter2@db", "names no database"),
        ("DATABASE_URL", "sqlite:///missing/hra.db", "cannot write"),
        ("CELERY_BROKER_URL", "redis://:hunter2@queue/hra", "number of a Redis database"),
        ("CELERY_BROKER_URL", "redis://me:hunter2", "bad host or port"),
        ("EMAIL_URL", "smtp://me:hunter2@", "names no host"),
        ("EMAIL_URL", "mail.example.org", "must start with smtp"),
    ],
)
def test_what_stops_the_site(load, capsys, name, value, cure):
    with pytest.raises(SystemExit):
        load(**{"EMAIL_URL": "smtp://mail", name: value})
    _, line = capsys.readouterr().err.splitlines()
    assert line.startswith(f"  {name} ") and cure in line and "hunter2" not in line


@pytest.mark.parametrize(
    ("name", "value", "setting", "expected"),
    [
        ("SECRET_KEY", "short", "SECRET_KEY", "short"),
        ("HRA_DEBUG", "maybe", "DEBUG", False),
        ("HRA_TIME_ZONE", "$TZ", "TIME_ZONE", "UTC"),
        ("HRA_TIMEZONE", "Asia/Tehran", "TIME_ZONE", "UTC"),
        ("HRA_EXPERT_LANGUAGE", "Persian", "EXPERT_LANGUAGE", "en-gb"),
        ("HRA_EXPERT_LANGUAGE", "pt_BR", "EXPERT_LANGUAGE", "pt-br"),
        ("HRA_ALLOWED_HOSTS", "a,b!", "ALLOWED_HOSTS", ["localhost", "127.0.0.1", "[::1]", "a"]),
        ("HRA_HEARTBEAT_FILE", "missing/beat", "HEARTBEAT_FILE", ""),
        ("HRA_MAIL_FROM", "a@b, c@d", "MAIL_ENABLED", False),
        ("HRA_LOCALE_DIR", "missing", "EXPERT_LANGUAGE", "en-gb"),
    ],
)
def test_what_a_site_can_work_with_is_only_warned_of(load, capsys, name, value, setting, expected):
    assert getattr(load(**{name: value}), setting) == expected
    assert capsys.readouterr().err.startswith(f"Warning: {name} ")


def test_a_site_with_its_own_services_needs_no_folder(load):
    own = {"SECRET_KEY": "k" * 40, "DATABASE_URL": "postgres://db/hra", "CELERY_BROKER_URL": "redis://queue/0"}
    assert not load(HRA_DATA_DIR="file/data", **own).DATA_DIR.exists()


def test_a_value_may_name_another_variable(load):
    found = load(SECRET_KEY="$VAULT", VAULT="k" * 40)
    assert (found.SECRET_KEY, found.SECRET_KEY_FALLBACKS) == ("k" * 40, [])


def test_a_site_whose_values_began_with_a_dollar_keeps_its_data_and_links(load, settings):
    before = load()
    settings.SECRET_KEY = before.SECRET_KEY
    link = signing.Signer().sign("expert")
    after = load(SECRET_KEY="$" + "k" * 40, HRA_DATA_DIR="$HOME/hra")
    settings.SECRET_KEY, settings.SECRET_KEY_FALLBACKS = after.SECRET_KEY, after.SECRET_KEY_FALLBACKS
    assert signing.Signer().unsign(link) == "expert" and after.DATA_DIR == before.DATA_DIR
    assert load(SECRET_KEY="k" * 40).SECRET_KEY_FALLBACKS == []
    assert load(SECRET_KEY="k" * 40, HRA_FORMER_SECRET_KEY="old").SECRET_KEY_FALLBACKS == ["old"]


@pytest.mark.parametrize(("typed", "meant"), [("HRA_BASEURL", "HRA_BASE_URL"), ("HRA_EMAIL_URL", "EMAIL_URL")])
def test_a_misspelt_name_is_pointed_out(load, capsys, typed, meant):
    load(**{typed: "anything"})
    assert f"{typed} is not a setting. Did you mean {meant}?" in capsys.readouterr().err
