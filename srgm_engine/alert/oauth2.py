"""Gets a token for the mail server by OAuth2's client credentials."""

from srgm_engine.config.alerts import AlertSettings, OAuth2
from srgm_engine.connections.https import request_in_secret
from srgm_engine.errors import ServerError, SrgmError


def access_token(login: OAuth2, settings: AlertSettings) -> str:
    name, secret = "The token_url under [alerts.oauth2]", login.client_secret.get_secret_value()
    form = {"grant_type": "client_credentials", "client_id": login.client_id, "client_secret": secret}
    reply = request_in_secret("POST", login.token_url, name, settings, data=form | {"scope": login.scope})
    try:
        answer = dict(reply.json())
    except (ValueError, TypeError):
        answer = {}
    if reply.is_success and (token := answer.get("access_token")):
        return str(token)
    words = str(answer.get("error_description") or answer.get("error") or "no token")
    may_pass = reply.status_code >= 500 or reply.status_code == 429
    raise (ServerError if may_pass else SrgmError)(
        f"{name} answered {reply.status_code}: {' '.join(words.replace(secret, '***').split())[:300]}"
    )
