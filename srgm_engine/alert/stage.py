"""Sends the alerts and digests that are waiting in the warehouse."""

from srgm_engine.alert.channel import DeferredError
from srgm_engine.alert.compose import compose
from srgm_engine.alert.courier import Courier, as_one_error
from srgm_engine.alert.digest import compose_digest
from srgm_engine.alert.operator import Operator
from srgm_engine.config.settings import Settings
from srgm_engine.errors import ServerError, SrgmError, explain
from srgm_engine.publish.deliveries import record_attempt, waiting_mail
from srgm_engine.publish.warehouse import Warehouse


def send_waiting(warehouse: Warehouse, settings: Settings, *, after_failure: bool = False) -> None:
    """Tries each mail and post once, and raises if any is left."""
    courier, problems = Courier(settings.alerts, settings.all_webhooks), list[SrgmError]()
    for mail in waiting_mail(warehouse):
        # While runs fail, no release is ready, so the news that one is waits for a run that can confirm it.
        if after_failure and any(
            x.kind == "verdict_changed" and x.ship_verdict == "met" for x in mail.alerts
        ):
            continue
        with warehouse.transaction() as connection:
            notice = (compose_digest if mail.digests else compose)(mail, connection, settings)
        problem = courier.deliver(notice, mail.recipient)
        record_attempt(warehouse, mail, str(problem) if problem else None)
        problems += [problem] if problem else []
    if problems:
        what = "message(s)" if courier.webhooks else "mail(s)"
        raise as_one_error(f"{len(problems)} {what} wait for the next run.", problems)


def tell_of_undelivered(error: Exception, warehouse: Warehouse, settings: Settings) -> None:
    """By the channels that work. A fault that may pass is given until the next run."""
    waiting, operator = waiting_mail(warehouse), Operator.of(settings)
    is_old = any(mail.run_ids - {warehouse.run_id} for mail in waiting)
    if is_old or not isinstance(error, ServerError | DeferredError):
        avoided = {mail.recipient for mail in waiting}
        # Managers hear of a colleague's address only if nobody has corrected it by the next run.
        if avoided - {each.name for each in settings.all_webhooks} and not (
            is_old or settings.alerts.operator
        ):
            avoided.update(operator.addresses)
        operator.tell_once("alerts are undelivered", explain(error), avoided)
