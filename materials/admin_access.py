from typing import Any

from django.http import HttpRequest


class StaffMay:
    """Any member of staff may curate, with no further permission to be granted."""

    def has_module_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_staff

    has_view_permission = has_change_permission = has_add_permission = has_module_permission
