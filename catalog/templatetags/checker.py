from django import template

register = template.Library()

_FORMAT_NAMES = {
    "latex": "LaTeX",
    "sympy": "SymPy",
    "numpy": "NumPy",
    "json": "JSON",
}


@register.filter
def form_name(form: str) -> str:
    """braid-two-parameter as "braid two-parameter"."""
    return form.replace("-", " ", 1)


@register.filter
def format_name(format: str) -> str:
    return _FORMAT_NAMES.get(format, format.capitalize())
