"""Takes each notice to its recipient, by the right channel."""

import logging
from collections.abc import Callable, Iterable, Sequence

from srgm_engine.alert.channel import Channel, DeferredError, RefusedError
from srgm_engine.alert.notice import Notice
from srgm_engine.alert.outbox import Outbox
from srgm_engine.alert.smtp import MailServer
from srgm_engine.alert.webhook import WebhookChannel
from srgm_engine.config.alerts import AlertSettings, Webhook
from srgm_engine.config.operations import RunSettings
from srgm_engine.errors import ServerError, SrgmError
from srgm_engine.runtime.deadline import Deadline
from srgm_engine.runtime.retrying import GIVE_UP, with_retries

log = logging.getLogger(__name__)

# As multiples of retry_delay_seconds: by default 5 and 10 minutes, which outlasts greylisting.
_LONG_PAUSES = (100, 200)


class Courier:
    """For one round of deliveries. A recipient is a mail address or a webhook's name."""

    def __init__(self, settings: AlertSettings, webhooks: Iterable[Webhook]) -> None:
        url = settings.smtp_url
        self.mail: Channel = (
            MailServer(url.get_secret_value(), settings) if url else Outbox(settings.outbox, settings.sender)
        )
        self.webhooks = {each.name: WebhookChannel(each, settings) for each in webhooks}
        self._outages: dict[Channel, SrgmError] = {}

    def deliver(self, notice: Notice, recipient: str) -> SrgmError | None:
        """Returns what went wrong. After one time-out, further notices do not each wait for theirs."""
        channel = self.webhooks.get(recipient, self.mail)
        if channel not in self._outages:
            try:
                # A failure's own line should be the only one.
                level = logging.INFO if notice.kind in ("alerts", "digest") else logging.DEBUG
                log.log(level, '%s "%s".', channel.send(notice, recipient), notice.subject)
            except (RefusedError, DeferredError) as error:
                return error
            except SrgmError as error:
                self._outages[channel] = error
        return self._outages.get(channel)


def as_one_error(start: str, problems: Sequence[SrgmError]) -> SrgmError:
    """Joins the problems into one error, of the kind that is retried for longest."""
    kinds = (kind for kind in (DeferredError, ServerError) if any(isinstance(x, kind) for x in problems))
    causes = " ".join(dict.fromkeys(str(problem).rstrip(".") + "." for problem in problems))
    return next(kinds, SrgmError)(f"{start} {causes}")


def retry_if_deferred(work: Callable[[], object], run: RunSettings, deadline: Deadline) -> None:
    def pause(_error: DeferredError, retries: int) -> float:
        seconds = _LONG_PAUSES[retries] * run.retry_delay_seconds
        return seconds if 1.1 * seconds < deadline.seconds_left else GIVE_UP

    with_retries(work, DeferredError, min(run.retries, len(_LONG_PAUSES)), pause)
