"""The product's settings, kept away from any real installation."""

import atexit
import os
import shutil
import tempfile

_data = tempfile.mkdtemp(prefix="fcgweb-tests-")
atexit.register(shutil.rmtree, _data, ignore_errors=True)
os.environ["FCGWEB_DATA_DIR"] = _data
os.environ.pop("REDIS_URL", None)
os.environ["DATABASE_URL"] = os.environ.get("FCGWEB_TEST_DATABASE_URL", "")

from fcgweb.settings import *  # noqa: E402, F403
from fcgweb.settings import DATABASES  # noqa: E402

if not os.environ["DATABASE_URL"]:
    DATABASES["default"]["TEST"] = {"NAME": f"{_data}/test.sqlite3"}  # Threads need a file.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Spares each test client a scan of the static files.
