"""Django's admin has the accounts. Here it gets tokens, the time used, and compositions to tidy."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from .models import Composition, Token, Usage

admin.site.site_header = admin.site.site_title = "tilings"


class MadeElsewhere(admin.ModelAdmin):  # type: ignore[type-arg]
    """The admin of rows that only the program creates."""

    def has_add_permission(self, request: HttpRequest, *_: Any) -> bool:
        """Nobody adds such a row by hand."""
        return False


admin.site.register(Token, MadeElsewhere, list_display=["user", "created"], fields=["user"], readonly_fields=["user"])
admin.site.register(Usage, MadeElsewhere, list_display=["user", "day", "seconds"], fields=["seconds"])
admin.site.register(
    Composition, MadeElsewhere, list_display=["title", "owner", "created"], fields=["title", "note", "owner"]
)
