"""The Celery app. The database holds the state of every search; messages only say "look there"."""

from celery import Celery
from django.conf import settings

from ybeweb import broker

app = Celery("ybeweb")
app.add_defaults(
    lambda: {
        **broker.configuration(settings.YBE_BROKER_URL, settings.YBE_DATA_DIR),
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "task_ignore_result": True,
        "worker_enable_remote_control": False,
        "worker_hijack_root_logger": False,
        "worker_prefetch_multiplier": 1,
    }
)
app.autodiscover_tasks(["solver"])
# Otherwise tasks bind to this app only in the thread that imported it.
app.set_default()
