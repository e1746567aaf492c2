"""Usage: bootstrap.py REQUIREMENTS. Makes .venv hold those packages, if it does not yet."""

import hashlib
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"


def main(name: str) -> None:
    if sys.hexversion < 0x030B0000:
        sys.exit("YBE Atlas needs Python 3.11 or later. Set PYTHON to one.")
    requirements = ROOT / name
    python = VENV / "bin" / "python"
    stamp = VENV / (name + ".sha256")
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if python.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print("Installing the packages of " + name + " into .venv ...", file=sys.stderr)
    try:
        if not (python.exists() and (VENV / "bin" / "pip").exists()):
            subprocess.run([sys.executable, "-m", "venv", "--clear", VENV], check=True)
        pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([python, *pip, "-r", requirements], check=True, stdout=sys.stderr)
    except subprocess.CalledProcessError:
        sys.exit("Could not build .venv; the lines above say why.")
    stamp.write_text(digest)


if __name__ == "__main__":
    main(sys.argv[1])
