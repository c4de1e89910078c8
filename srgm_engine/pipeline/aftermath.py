"""What a run still does after it has failed."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from srgm_engine.alert.stage import send_waiting, tell_of_undelivered
from srgm_engine.config.settings import Settings
from srgm_engine.errors import RefusedRunError, SrgmError, explain
from srgm_engine.publish.deliveries import address_alerts
from srgm_engine.publish.warehouse import Warehouse
from srgm_engine.report.folder import mark_out_of_date
from srgm_engine.report.pages import INDEX
from srgm_engine.report.site import Drawing, write_report
from srgm_engine.runtime.deadline import Deadline
from srgm_engine.runtime.digest import engine_digest

log = logging.getLogger(__name__)

_WAREHOUSE_STEPS = ("start", "open warehouse", "recall", "publish")


@contextmanager
def report_withdrawn_on_failure(settings: Settings, warehouse: Warehouse) -> Iterator[None]:
    """After a failed run, `release_status` calls no release ready, and so the pages must not either."""
    try:
        yield
    except RefusedRunError:
        raise
    except (Exception, KeyboardInterrupt):
        if (folder := settings.report.folder) and (folder / INDEX).exists():
            mark_out_of_date(folder)
            # New pages name the failure, if the warehouse could record it. The run's own error is reported.
            if warehouse.is_finished:
                with suppress(Exception):
                    briefly = settings.model_copy(update={"warehouse": settings.warehouse.briefly})
                    write_report(briefly, folder, Drawing(engine_digest(), reuses=True))
        raise


@contextmanager
def waiting_mail_sent_on_failure(
    warehouse: Warehouse, settings: Settings, deadline: Deadline
) -> Iterator[None]:
    """The tracker may fail for days, which is no reason to hold back what earlier runs found."""
    try:
        yield
    except RefusedRunError:
        raise
    except Exception as error:
        if deadline.step not in _WAREHOUSE_STEPS:
            with suppress(Exception):
                # The failure is stored first, so that no mail calls a release ready.
                warehouse.finish("failed", explain(error))
                _send_once(warehouse, settings)
        raise


def _send_once(warehouse: Warehouse, settings: Settings) -> None:
    with warehouse.transaction() as connection:
        address_alerts(connection, settings)
    try:
        send_waiting(warehouse, settings, after_failure=True)
    except SrgmError as error:
        log.warning("%s", error)
        tell_of_undelivered(error, warehouse, settings)
