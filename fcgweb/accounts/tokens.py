"""API tokens. A token is shown once, when it is made."""

import hashlib
import secrets

from django.contrib.auth.models import User
from rest_framework import authentication, exceptions

from fcgweb.models import ApiToken


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


def issue(user: User, name: str) -> str:
    key = secrets.token_hex(20)
    ApiToken.objects.create(user=user, name=name, prefix=key[:8], digest=_digest(key))
    return key


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        usable = ApiToken.objects.select_related("user").filter(user__is_active=True)
        token = usable.filter(digest=_digest(key)).first()
        if token is None:
            raise exceptions.AuthenticationFailed("This token is not valid, or was revoked.")
        return token.user, token
