"""The refusals that any route may give, in the OpenAPI schema."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

_MESSAGES = {"type": "array", "items": {"type": "string"}}
_BY_FIELD = {"type": "object", "additionalProperties": {"anyOf": [_MESSAGES, {"type": "string"}]}}
_DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
_ANY_ROUTE = {
    400: "Messages by the dotted path of each bad field, such as `spectrum.blocks.0.min`. A "
    "request that cannot be read at all has a `detail`.",
    401: "There is no valid token or login.",
    404: "There is no such thing or page of a list, or it is not yours.",
    503: "The database is not available. Try again after `Retry-After`.",
}
_CHANGES = {403: "You may read this, but not change it."}
_BODIES = {413: "The request is too large.", 415: "The route does not take this content type."}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if (operation := super().get_operation(*args, **kwargs)) is None:
            return None
        responses, refusals = operation["responses"], dict(_ANY_ROUTE)
        if self.method != "GET":
            refusals |= _CHANGES
        if "requestBody" in operation:
            refusals |= _BODIES
        if "202" in responses:
            refusals[429] = "You are past a limit on jobs. Try again after `Retry-After`."
        if self.path.endswith("/cancel/"):
            refusals[409] = "It has already succeeded or failed."
        for status, meaning in sorted(refusals.items()):
            content = {"application/json": {"schema": _BY_FIELD if status == 400 else _DETAIL}}
            responses[str(status)] = {"description": meaning, "content": content}
        return operation
