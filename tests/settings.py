"""The site's settings as a loopback `serve` has them, on a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="ybe-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

# Tests must never reach a database or broker that the shell is set up for.
for _name in list(os.environ):
    if _name.startswith("YBE_") or _name in ("DATABASE_URL", "CELERY_BROKER_URL"):
        del os.environ[_name]
os.environ["YBE_DATA_DIR"] = _folder

from ybeweb.settings import *  # noqa: E402, F403
from ybeweb.settings import DATABASES  # noqa: E402

# A file, so that threads see one database.
DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}

YBE_LOCAL = True
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = False
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or each test client would list every static file
