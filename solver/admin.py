"""Staff may look at searches, cancel them and delete them; only workers write their results."""

from contextlib import suppress

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from solver import searches
from solver.models import Search


@admin.register(Search)
class SearchAdmin(admin.ModelAdmin):
    list_display = ("id", "seed", "status", "owner", "vertex_count", "seconds", "created")
    list_filter = ("status", "pasted")
    search_fields = ("seed", "owner__username")
    readonly_fields = (
        *("seed", "fixed", "ansatz", "limits", "status", "message"),
        *("vertex_count", "seconds", "created", "finished"),
    )
    fields = ("owner", *readonly_fields)
    raw_id_fields = ("owner",)
    actions = ("cancel",)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def save_model(self, request: HttpRequest, search: Search, *_: object) -> None:
        search.save(update_fields=["owner"])  # a worker may be writing the rest

    @admin.action(description="Cancel the selected searches", permissions=["change"])
    def cancel(self, request: HttpRequest, queryset: QuerySet[Search]) -> None:
        for search in queryset:
            with suppress(searches.Conflict):
                searches.cancel(search, request.user)
