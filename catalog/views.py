"""The home page and the atlas's pages."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from catalog import citations, seeds, statements
from catalog.atlas_map import atlas_map
from catalog.downloads import DOWNLOADS
from catalog.filters import EntryFilter
from catalog.models import Entry, Kind, State
from catalog.neighbours import neighbours

PAGE_SIZE = 24
FEATURED = ("full-2", "full-6", "rank3-1")
EXAMPLES = (
    (
        "The XXZ matrix, in LaTeX",
        r"""R(u) = \begin{pmatrix}
\sinh(u+\eta) & 0 & 0 & 0 \\
0 & \sinh u & \sinh\eta & 0 \\
0 & \sinh\eta & \sinh u & 0 \\
0 & 0 & 0 & \sinh(u+\eta)
\end{pmatrix}""",
    ),
    (
        "A known class in disguise, in Mathematica",
        "R[u_] := {{1, 0, 0, Sin[u]}, {0, 1, Sin[u], 0}, {0, Sin[u], 1, 0}, {Sin[u], 0, 0, 1}}",
    ),
    (
        "A near miss, and what mends it",
        "[[1, 0, 0, 0], [0, q, 0, 0], [0, 1 - p*q, p, 0], [0, 0, 0, k]]",
    ),
)


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    entries = Entry.objects.listed()
    counts = entries.aggregate(
        entries=Count("pk"),
        classes=Count("pk", filter=Q(is_class=True)),
        seeds=Count("pk", filter=Q(kind=Kind.SEED)),
    )
    context = {
        "counts": counts,
        "featured": entries.filter(label__in=FEATURED).brief(),
        "examples": EXAMPLES,
    }
    return render(request, "home.html", context)


@require_safe
def entry_list(request: HttpRequest) -> HttpResponse:
    context = _filtered(request)
    paginator = Paginator(context["entries"].values_list("pk", flat=True), PAGE_SIZE)
    page = paginator.get_page(request.GET.get("page"))
    context |= {
        "page": page,
        "pages": paginator.get_elided_page_range(page.number, on_each_side=1, on_ends=1),
        "entries": Entry.objects.brief().in_order(page),
    }
    return render(request, "catalog/list.html", context, status=context["status"])


@require_safe
def map_page(request: HttpRequest) -> HttpResponse:
    context = _filtered(request)
    context["map"] = atlas_map(context["entries"])
    return render(request, "catalog/map.html", context, status=context["status"])


@require_safe
def entry_page(request: HttpRequest, label: str) -> HttpResponse:
    entry = get_object_or_404(Entry, label=label)
    if entry.merged_into_id:
        return redirect(f"{entry.survivor().get_absolute_url()}#{label}", permanent=True)
    near = neighbours(entry)
    context = {
        "entry": entry,
        "near": near,
        "outside_paper": statements.outside_paper(entry, near.holders),
        "provenance": statements.provenance(entry),
        "reliability": statements.reliability(entry),
        "completeness": statements.completeness(entry),
        "downloads": DOWNLOADS,
        "permalink": request.build_absolute_uri(entry.get_absolute_url()),
    }
    return render(request, "catalog/entry.html", context)


@require_safe
def glossary(request: HttpRequest) -> HttpResponse:
    context = {"release": State.current().release, "sources": citations.sources()}
    return render(request, "catalog/glossary.html", context)


def _filtered(request: HttpRequest) -> dict[str, Any]:
    filters = EntryFilter(request.GET, Entry.objects.listed())
    valid = filters.is_valid()
    return {
        "form": filters.form,
        "refined": any(request.GET.get(name) for name in filters.filters if name != "q"),
        "seed_names": seeds.names(),
        "entries": filters.qs if valid else Entry.objects.none(),
        "status": 200 if valid else 400,
    }
