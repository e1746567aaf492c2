"""Steps for relations that are irreducible and linear in no unknown."""

from collections.abc import Iterator
from itertools import combinations, permutations

from flint import fmpz_mpoly_ctx, fmpz_mpoly_vec

from ybe.search import numbers
from ybe.search.limits import Budget
from ybe.search.moves import Case, Move, listed, shown
from ybe.search.ring import NUMBER, Factor, Poly, Ring
from ybe.search.system import System


def adjoin(system: System) -> Move | None:
    """A constant that is an algebraic number joins the field. Its conjugates are all covered."""
    ring = system.ring
    factor = next((f for f in system.singles if f.is_constant and _is_algebraic(f)), None)
    if factor is None:
        return None
    (name,) = factor.variables
    gens, z = ring.gens, ring.gens[NUMBER]
    if ring.modulus is None:
        modulus, images = ring.substitute([factor.poly], name, ring.ratio(z))[0], {name: z}
    else:
        modulus, old, value = numbers.extend(factor.poly, ring.names.index(name), ring.modulus)
        images = {NUMBER: old, name: value}
    arguments = [images.get(key, gen) for key, gen in gens.items()]
    extended = system.mapped(Ring(ring.names, str(modulus)), lambda p: p.compose(*arguments))
    label = listed([f"{name} = {shown(images[name])}", f"{shown(modulus)} = 0"])
    reason = rf"\({shown(factor.poly)} = 0\) makes \({name}\) an algebraic number."
    return Move("algebraic number", reason, [Case(extended, label)])


def _is_algebraic(factor: Factor) -> bool:
    return len(factor.variables) == 1 and max(factor.variables.values()) > 1


def shear(system: System) -> Move | None:
    """Make a conic in x and y linear in y, or a binary form reducible, by x → x + w·y.

    Here w is a root of the leading form. The change is invertible, so no case arises.
    """
    ring = system.ring
    found = [option for factor in system.singles for option in _shears(system, factor)]
    if not found:
        return None
    _, factor, x, y, form = min(found, key=lambda option: option[:4])
    w = system.fresh("c")
    system.impose(ring.substitute([form.subs({y: 1})], x, ring.ratio(ring.gens[w]))[0])
    shift = ring.gens[w] * ring.gens[y]
    new = system.introduce(ring.ratio(ring.gens[x] - shift)) if x[0] == "x" else ring.gens[x]
    system.substitute(x, ring.ratio(new + shift))
    reason = rf"The change of unknown lowers the degree of \({shown(factor.poly)} = 0\)."
    return Move("shear", reason, [Case(system, rf"\({x} \to {new + shift}\)")])


def _shears(system: System, factor: Factor) -> Iterator[tuple[int, Factor, str, str, Poly]]:
    ring = system.ring
    if "d" in factor.kinds:
        return
    unknowns = [name for name in factor.variables if factor.is_constant or name[0] == "x"]
    for x, y in permutations(unknowns, 2):
        parts: dict[int, list[Poly]] = {}
        for i, outer in enumerate(ring.coefficients(factor.poly, x)):
            for j, inner in enumerate(ring.coefficients(outer, y)):
                if inner:
                    parts.setdefault(i + j, []).append(
                        inner * ring.gens[x] ** i * ring.gens[y] ** j
                    )
        degree = max(parts)
        form = ring.total(parts[degree])
        if (degree > 2 and len(parts) > 1) or min(
            ring.variables(form).get(n, 0) for n in (x, y)
        ) < degree:
            continue
        form /= ring.gcd(term.subs({x: 1, y: 1}) for term in parts[degree])
        others = set(ring.variables(form)) - {x, y, NUMBER}
        allowed = not others or (not factor.is_constant and all(n[0] in "hcp" for n in others))
        if allowed and system.is_nonzero(ring.coefficients(form, x)[degree]):
            yield len(others) + (len(ring.factors(form)) == 1), factor, x, y, form


def groebner(system: System, budget: Budget) -> Move | None:
    """Buchberger's algorithm on the algebraic relations, until it finds one that factorises.

    Constants alone are ordered as in the ring, so that `System.reduce` decides their ideal.
    """
    ring = system.ring
    factors = [factor for factor in system.singles if "d" not in factor.kinds]
    constants = [factor for factor in factors if factor.is_constant]
    for chosen, order in ((constants, "lex"), (factors, "degrevlex")):
        if len(chosen) < 2 or (order != "lex" and chosen == constants):
            continue
        budget.allow("n_lim", len(chosen), "A Gröbner basis of {} relations is needed")
        polys = [factor.poly for factor in chosen] + ([ring.modulus] if ring.modulus else [])
        new = []
        for poly in _buchberger(ring, polys, order, budget):
            if not (poly := ring.reduce(poly)):
                continue
            parts = system.doubts(poly)
            if _helps(system, poly, parts) or (order == "lex" and parts[0] not in chosen):
                new.append(poly)
                if _helps(system, poly, parts):
                    break
        if new:
            system.impose(*new)
            reason = f"New consequences of {len(chosen)} relations."
            return Move(
                "Gröbner basis", reason, [Case(system, listed(f"{shown(p)} = 0" for p in new))]
            )
    return None


def _helps(system: System, poly: Poly, parts: tuple[Factor, ...]) -> bool:
    """Whether a consequence is a contradiction, or lets another step go on."""
    if len(parts) != 1:
        return not parts or set(system.singles).isdisjoint(parts)
    (part,) = parts
    if (part,) in system.equations:
        return False
    if "x" not in part.kinds:
        return (
            not part.is_constant
            or _is_algebraic(part)
            or 1 in part.variables.values()
            or not all(f.is_constant for f in system.singles)
            and bool(system.reduce(part.poly, constants=True))
        )
    linear = (name for name, degree in part.variables.items() if degree == 1 and name[0] == "x")
    return any(system.reduce(part.poly.derivative(name)) for name in linear)


def _buchberger(ring: Ring, polys: list[Poly], order: str, budget: Budget) -> Iterator[Poly]:
    """The polynomials that complete these to a Gröbner basis, as they are found."""
    context = fmpz_mpoly_ctx.get(ring.names, order)

    def integral(poly: Poly):  # type: ignore[no-untyped-def]
        scale = 1
        for c in poly.coeffs():
            scale = c.q.lcm(scale)
        return context.from_dict({m: (c * scale).p for m, c in poly.terms()})

    basis = [integral(poly) for poly in polys]
    leads = [poly.monomial(0) for poly in basis]
    pairs = {
        (i, j): tuple(map(max, leads[i], leads[j])) for i, j in combinations(range(len(basis)), 2)
    }
    while pairs:
        budget.tick("t_gb")
        i, j = min(pairs, key=lambda pair: (sum(pairs[pair]), pair))
        multiple = pairs.pop((i, j))
        coprime = sum(multiple) == sum(leads[i]) + sum(leads[j])
        if coprime or any(
            k not in (i, j)
            and (min(i, k), max(i, k)) not in pairs
            and (min(j, k), max(j, k)) not in pairs
            and all(a <= b for a, b in zip(lead, multiple, strict=True))
            for k, lead in enumerate(leads)
        ):
            continue
        new = basis[i].spoly(basis[j]).reduction_primitive_part(fmpz_mpoly_vec(basis, context))
        if new:
            yield ring.context.from_dict(new.to_dict())
            lead = new.monomial(0)
            pairs |= {(k, len(basis)): tuple(map(max, old, lead)) for k, old in enumerate(leads)}
            basis.append(new)
            leads.append(lead)
