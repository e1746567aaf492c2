"""Curation by staff. Words can be edited; a matrix or a label cannot, and nothing is deleted."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.models import Entry
from catalog.records import Record, local_label
from ybe import sandbox
from ybe.errors import InputError

READ_SECONDS = 20


class AddForm(forms.Form):
    text = forms.CharField(
        label="Matrix",
        widget=forms.Textarea,
        help_text="In any notation that the checker reads. It is stored only once it is proved.",
    )
    name = forms.CharField(max_length=200, required=False)
    origin = forms.CharField(label="Where it comes from", max_length=500)

    def save(self) -> Entry:
        # Every command imports this module, and most have no use for the algebra.
        from catalog import classes, facts

        text, name, origin = (self.cleaned_data[key] for key in ("text", "name", "origin"))
        matrix = classes.stored_form(sandbox.run(facts.read_solution, text, seconds=READ_SECONDS))
        provenance = [{"text": origin}]
        return classes.add(
            Record(local_label(matrix), matrix, name, "member", provenance=provenance)
        )


@admin.register(Entry)
class EntryAdmin(admin.ModelAdmin):
    list_display = ("label", "name", "kind", "group", "size", "rank", "merged_into", "unlisted")
    list_filter = ("kind", "group", "size", "rank", "unlisted")
    list_select_related = ("merged_into",)
    search_fields = ("label", "name")
    actions = ("reclassify",)
    readonly_fields = ("label", "kind", "group", "merged_into", "matrix_json", "provenance")
    fields = ("name", "note", "comment", "unlisted", *readonly_fields)

    def get_readonly_fields(self, request: HttpRequest, obj: Entry | None = None) -> Any:
        # The next release would overwrite a bundled entry's name and note.
        bundled = () if obj and obj.is_local else ("name", "note")
        return (*self.readonly_fields, *bundled)

    def has_delete_permission(self, request: HttpRequest, obj: Entry | None = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Entry, form: Any, change: bool) -> None:
        # Only what was edited, as a worker may have changed the entry's class meanwhile.
        obj.save(update_fields=form.changed_data)

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """Replaces Django's, which would hold a transaction open during the proof."""
        if not self.has_add_permission(request):
            raise PermissionDenied
        form = AddForm(request.POST if request.method == "POST" else None)
        if form.is_valid():
            try:
                entry = form.save()
            except (InputError, sandbox.SandboxError) as error:
                form.add_error("text", str(error))
            else:
                self.log_addition(request, entry, "Proved and classified.")
                self.message_user(request, f"The matrix is in the atlas as {entry}.")
                return redirect("admin:catalog_entry_change", entry.pk)
        context = {**self.admin_site.each_context(request), "title": "Add entry", "form": form}
        return render(request, "catalog/admin_add.html", context)

    @admin.action(description="Prove and classify again", permissions=["change"])
    def reclassify(self, request: HttpRequest, entries: QuerySet[Entry]) -> None:
        from catalog import classes

        for entry in entries:
            try:
                if not entry.is_local:
                    raise InputError("A bundled entry is classified with its release.")
                classes.reclassify(entry)
            except (InputError, sandbox.SandboxError) as error:
                self.message_user(request, f"Not done for {entry}. {error}", messages.WARNING)
            else:
                self.message_user(request, f"The entry {entry} is proved and classified.")
