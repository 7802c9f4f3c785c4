"""Schemathesis against our own OpenAPI, on PostgreSQL: no 5xx, and no reply off the schema."""

import os
import subprocess

import pytest

from tests.production.stacks import Production

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"
EXAMPLES = os.environ.get("FUZZ_EXAMPLES", "10")
SEED = os.environ.get("FUZZ_SEED", "1")
# One project with every method, filled as for the test of access, so that requests get past the 404s.
FURNISH = """
import json
from django.test.utils import setup_test_environment
from elicitation.projects import lifecycle, registry
from elicitation.projects.models import User
from tests import samples, support

setup_test_environment()
user = User.objects.get(username="analyst")
api = support.Api(user, lifecycle.create(user, name="Everything", methods=list(registry.METHODS)))
for name, value in samples.furnish(api).items():
    if name.endswith("_id") and name != "token_id" or name in ("stage", "code"):
        print(f"{name} = {json.dumps(value)}")
"""


@pytest.mark.long
def test_no_request_breaks_the_server_or_the_schema(tmp_path):
    with Production(tmp_path, HRA_CALCULATIONS_A_MINUTE="100000") as site:
        site.command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")
        site.workers[0].kill()  # furnishing does the worker's part itself
        known_ids = site.command("shell", "--no-imports", "-c", FURNISH)
        site.workers[0].start()
        (tmp_path / "schemathesis.toml").write_text(f"[parameters]\n{known_ids}")

        failures = []

        def fuzz(*selection):
            command = ["schemathesis", "run", "schema.yml", "--url", site.url, "--checks", CHECKS, "--seed", SEED]
            command += ["--header", f"Authorization: Token {site.token}", "--max-examples", EXAMPLES]
            command += ["--phases", "coverage,fuzzing", "--suppress-health-check", "all", "--request-timeout", "60"]
            done = subprocess.run([*command, *selection], cwd=tmp_path, env=site.env, capture_output=True, text=True)
            assert " generated" in done.stdout, done.stdout + done.stderr
            if done.returncode:
                failures.append(done.stdout)

        # In the order that keeps the study alive for longest.
        ends_access = r"/(tokens|members)/\{|/\{project_id\}/$"
        fuzz("--include-method", "GET")
        fuzz("--exclude-method", "GET", "--exclude-method", "DELETE", "--exclude-path-regex", ends_access)
        fuzz("--include-method", "GET")
        fuzz("--include-method", "DELETE", "--exclude-path-regex", ends_access)
        fuzz("--include-path-regex", ends_access)
        print(*failures, site.logs())
        assert not failures and "Traceback" not in site.logs()
