"""The broker: CELERY_BROKER_URL, or kombu's SQLAlchemy transport on a file of its own."""

import sqlite3
from functools import partial
from pathlib import Path
from typing import Any

# The transport marks a message as consumed and never deletes it.
_DROP_CONSUMED = """
CREATE TRIGGER IF NOT EXISTS drop_consumed AFTER UPDATE OF visible ON kombu_message
WHEN NOT NEW.visible BEGIN DELETE FROM kombu_message WHERE id = NEW.id; END
"""


def configuration(url: str, folder: Path) -> dict[str, Any]:
    if url:
        timeouts = {"socket_connect_timeout": 2, "socket_timeout": 10}
        return {"broker_url": url, "broker_transport_options": timeouts}

    from kombu.transport.sqlalchemy import Transport
    from sqlalchemy.pool import NullPool

    Transport.polling_interval = 0.1  # it takes no option for this
    return {
        "broker_url": "sqla+sqlite://",
        # No pool: every use opens the file anew, so a deleted queue is simply made again.
        "broker_transport_options": {
            "creator": partial(_connect, folder / "queue.sqlite3"),
            "poolclass": NullPool,
        },
    }


def _connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=30, check_same_thread=False)
    connection.execute("PRAGMA synchronous=OFF")  # a lost message is sent again
    if not connection.execute("SELECT 1 FROM sqlite_master WHERE type = 'trigger'").fetchone():
        # In one transaction: the transport's own set-up fails when two processes race.
        connection.executescript(";".join(["BEGIN IMMEDIATE", *_schema(), "COMMIT"]))
    return connection


def _schema() -> list[str]:
    from kombu.transport.sqlalchemy.models import metadata
    from sqlalchemy.dialects.sqlite import dialect
    from sqlalchemy.schema import CreateTable

    tables = [CreateTable(table, if_not_exists=True) for table in metadata.sorted_tables]
    return [*(str(table.compile(dialect=dialect())) for table in tables), _DROP_CONSUMED]
