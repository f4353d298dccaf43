"""Sign-in links, which take the place of a default password."""

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.core.management import CommandError
from django.urls import reverse


class _LinkTokens(PasswordResetTokenGenerator):
    """A token covers the user's last sign-in, so it works only once."""

    key_salt = "fcgweb.accounts.links"

    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return f"{user.pk}{user.password}{user.last_login}{timestamp}"


_tokens = _LinkTokens()
LIFETIME = f"{settings.PASSWORD_RESET_TIMEOUT // 60} minutes"


def sign_in_link(user: User, origin: str) -> str:
    return origin.rstrip("/") + reverse("sign-in-link", args=[user.pk, _tokens.make_token(user)])


def user_of_link(user_id: int, token: str) -> User | None:
    user = User.objects.filter(pk=user_id, is_active=True).first()
    return user if _tokens.check_token(user, token) else None


def user_named(username: str) -> User:
    """For commands: an active user, or exit status 2."""
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None:
        raise CommandError(f"There is no active user named “{username}”.", returncode=2)
    return user
