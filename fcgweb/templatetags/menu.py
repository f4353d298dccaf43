from django import template
from django.urls import reverse
from django.utils.html import format_html

register = template.Library()


@register.simple_tag(takes_context=True)
def menu_link(context: template.RequestContext, route: str, text: str) -> str:
    """Marked if the page is in that part of the site."""
    path, address = context.request.path, reverse(route)
    within = path.startswith(address) and (route, path) != (
        "predictions",
        reverse("prediction-new"),
    )
    return format_html('<a href="{}" aria-current="{}">{}</a>', address, str(within).lower(), text)
