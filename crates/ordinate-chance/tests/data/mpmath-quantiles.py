"""Each law at extreme parameters, by mpmath.   usage: python3 mpmath-quantiles.py > mpmath-quantiles.tsv"""
from mpmath import mp, mpf, inf

mp.dps = 50
EXTREME = (1e-300, 1e-30, 1e-6, 0.0137, 0.3, 0.4871, 0.7309, 0.9999, 1 - 1e-16)
USUAL = (1e-6, 0.0137, 0.4871, 0.7309, 0.999999)
SHAPES = (0.001, 0.05, 0.9, 1, 3.5, 400, 10000)


def bisect(is_past, low, high):
    low, high = mpf(low), mpf(high)
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return high


def gamma_tails(shape, x):
    if x < shape + 1:
        lower = x**shape * mp.exp(-x) / mp.gamma(shape + 1) * mp.hyp1f1(1, shape + 1, x, maxterms=10**6)
        return lower, 1 - lower
    upper = mp.gammainc(shape, x, inf, regularized=True)
    return 1 - upper, upper


def beta_tails(a, b, x, y):
    if x * (b + 1) > y * (a + 1):
        return beta_tails(b, a, y, x)[::-1]
    if x > 0.99 and a * y < 40 and b < 10:
        return beta_series(b, a, y, x)[::-1]
    return beta_series(a, b, x, y)


def beta_series(a, b, x, y):
    lower = x**a * y**b / (a * mp.beta(a, b)) * mp.hypsum(2, 1, "RRR", [a + b, mpf(1), a + 1], x, maxterms=10**7)
    return lower, 1 - lower


def passes(tails, u, low=(0, 1), high=(1, 0)):
    """Whether a point with these (lower, upper) tails is past the quantile, judged by the smaller tail."""
    lower, upper = ((1 - u) * a + u * b for a, b in zip(low, high))
    return tails[0] >= lower if lower < upper else tails[1] <= upper


def unbounded(name, u, min=None, max=None, **p):
    symmetric = lambda cdf, center, scale: lambda x: (cdf((x - center) / scale), cdf((center - x) / scale))
    tails = {
        "normal": lambda: symmetric(lambda z: mp.ncdf(z) if abs(z) < 1e9 else mpf(z > 0), p["mean"], p["deviation"]),
        "cauchy": lambda: symmetric(lambda z: mp.atan2(1, -z) / mp.pi, p["median"], p["scale"]),
        "logistic": lambda: symmetric(lambda z: 1 / (1 + mp.exp(-z)), p["mean"], p["scale"]),
        "gamma": lambda: lambda x: gamma_tails(p["shape"], x / p["scale"]),
        "exponential": lambda: lambda x: (-mp.expm1(-x / p["mean"]), mp.exp(-x / p["mean"])),
    }[name]()
    ends = ((0, 1) if min is None else tails(min), (1, 0) if max is None else tails(max))
    point, low, high = (mp.exp, -800, 30) if name in ("gamma", "exponential") else (mp.sinh, -700, 700)
    return point(bisect(lambda t: passes(tails(point(t)), u, *ends), low, high))


def beta(u, min, max, alpha, beta):
    share = lambda t: 1 / (1 + mp.exp(-t))
    return min + (max - min) * share(bisect(lambda t: passes(beta_tails(alpha, beta, share(t), share(-t)), u), -800, 60))


def cosexp(u, min, max, turns, ratio):
    with mp.workdps(20):
        density = lambda z: ratio ** (mp.cos(2 * mp.pi * (z + turns)) / 2)
        area = lambda z: mp.quad(density, mp.linspace(0, z, 5), method="gauss-legendre")
        target = u * area(1)
        return min + (max - min) * bisect(lambda z: area(z) >= target, 0, 1)


def discrete(name, u, **p):
    choose = lambda n, k: mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)
    ln_mass, first = {
        "poisson": lambda: (lambda k: k * mp.log(p["mean"]) - p["mean"] - mp.loggamma(k + 1), p["mean"] - 40 * mp.sqrt(p["mean"])),
        "binomial": lambda: (
            lambda k: choose(p["trials"], k) + k * mp.log(p["p"]) + (p["trials"] - k) * mp.log(1 - p["p"]),
            p["trials"] * p["p"] - 40 * mp.sqrt(p["trials"] * p["p"]),
        ),
        "negative-binomial": lambda: (lambda k: choose(k + p["failures"] - 1, k) + k * mp.log(p["p"]) + p["failures"] * mp.log(1 - p["p"]), 0),
        "geometric": lambda: (lambda k: k * mp.log(p["p"]) + mp.log(1 - p["p"]), 0),
        "hypergeometric": lambda: (
            lambda k: choose(p["successes"], k) + choose(p["failures"], p["trials"] - k) - choose(p["successes"] + p["failures"], p["trials"]),
            p["trials"] - p["failures"],
        ),
    }[name]()
    k, total, found = max(0, int(first)) - 1, 0, []
    for each in u:
        while total <= each:
            k += 1
            total += mp.exp(ln_mass(k))
        found.append(k)
    return found


def laws():
    for shape in SHAPES + (1e-6, 1e6):
        yield "gamma", dict(shape=shape, scale=2), EXTREME
    for a in SHAPES:
        for b in SHAPES:
            yield "beta", dict(min=0, max=1, alpha=a, beta=b), EXTREME
    yield "normal", dict(mean=0, deviation=3), EXTREME
    yield "cauchy", dict(median=0, scale=3), EXTREME
    yield "logistic", dict(mean=0, scale=3), EXTREME
    yield "exponential", dict(mean=3), EXTREME
    for cut in (dict(min=8, max=9), dict(min=29, max=45), dict(min=50), dict(max=-40), dict(min=-1000.001, max=-1000)):
        yield "normal", dict(mean=0, deviation=1, **cut), USUAL
        yield "logistic", dict(mean=0, scale=0.01, **cut), USUAL
        yield "cauchy", dict(median=0, scale=1e-9, **cut), USUAL
    yield "normal", dict(mean=0, deviation=1e12, min=48, max=72), USUAL
    yield "normal", dict(mean=50000, deviation=300, min=49000), USUAL
    for cut in (dict(min=100, max=101), dict(min=2000), dict(max=0.001), dict(min=1, max=2)):
        yield "exponential", dict(mean=1, **cut), USUAL
        for shape in (0.001, 0.5, 400, 10000):
            yield "gamma", dict(shape=shape, scale=1, **cut), USUAL
    for turns, ratio in ((0, 1), (0.5, 1000), (-0.3, 0.01), (7.1, 1e6)):
        yield "cosexp", dict(min=0, max=1, turns=turns, ratio=ratio), USUAL


DISCRETE = [
    ("poisson", dict(mean=0.01)),
    ("poisson", dict(mean=50000)),
    ("poisson", dict(mean=1000000)),
    ("binomial", dict(trials=100000, p=0.3)),
    ("binomial", dict(trials=1000000000, p=1e-8)),
    ("negative-binomial", dict(failures=500, p=0.98)),
    ("geometric", dict(p=0.999)),
    ("hypergeometric", dict(trials=30000, successes=50000, failures=20000)),
]

if __name__ == "__main__":
    row = lambda name, p, u, value: print(name, " ".join(f"{k}={v}" for k, v in p.items()), repr(u), value, sep="\t")
    exact = lambda p: {key: mpf(value) for key, value in p.items()}
    print("law\tparameters\tu\tquantile")
    for name, p, us in laws():
        law = {"beta": beta, "cosexp": cosexp}.get(name, lambda u, **p: unbounded(name, u, **p))
        for u in us:
            row(name, p, u, f"{float(law(mpf(u), **exact(p))):.12g}")
    for name, p in DISCRETE:
        us = EXTREME[:-1] + (1 - 1e-10,)
        for u, value in zip(us, discrete(name, us, **exact(p))):
            row(name, p, u, value)
