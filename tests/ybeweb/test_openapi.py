import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.services import wait_for
from tests.site import Site

pytestmark = pytest.mark.slow


def test_the_schema_is_valid(tmp_path):
    result = Site(tmp_path).run("spectacular", "--validate", "--fail-on-warn")
    assert result.returncode == 0, result.stderr


def test_the_api_keeps_to_its_schema(tmp_path, stack):
    with Site(tmp_path, stack) as site:
        wait_for(lambda: site.request("/health/")[0] == 200)
        site.finished(site.request("/api/v1/searches/", {"seed": "H02"})[1]["id"])
        command = [
            Path(sys.executable).with_name("schemathesis"),
            f"--config-file={Path(__file__).with_name('schemathesis.toml')}",
            "run",
            f"{site.url}/api/v1/schema/?format=json",
            "--phases=examples,coverage,fuzzing",
        ]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_schema_browser_loads_nothing_from_elsewhere(page, site):
    urls = []
    page.on("request", lambda request: urls.append(request.url))
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("/api/v1/verify/").first).to_be_visible()
    assert [url for url in urls if not url.startswith((site.url, "data:"))] == []
