"""The creep and shrinkage of the fib Model Code 2010, for cement 42.5 N at 20 °C. Times are in days, and sizes are 2·A/u in mm."""

import numpy as np


def hardness(age):
    return np.exp(0.25 * (1 - np.sqrt(28 / age)))


def creep(strength, loaded, days, humidity=1.0, size=150.0):
    basic = 1.8 / strength**0.7 * np.log1p((30 / loaded + 0.035) ** 2 * days)
    softness = np.sqrt(35 / strength)
    half_time = min(1.5 * size + 250 * softness, 1500 * softness)
    last = 412 / strength**1.4 * (1 - humidity) / (size / 1000) ** (1 / 3) / (0.1 + loaded**0.2)
    return basic + last * (days / (half_time + days)) ** (1 / (2.3 + 3.5 / np.sqrt(loaded)))


def compliance(strength, loaded, days, humidity=1.0, size=150.0):
    """Times the modulus at 28 days."""
    return 1 / np.sqrt(hardness(loaded)) + creep(strength, loaded, days, humidity, size)


def shrinkage(strength, start, days, humidity, size):
    """The shortening since `start`, when drying begins."""
    basic = 700e-6 * (strength / (60 + strength)) ** 2.5 * (np.exp(-0.2 * np.sqrt(start)) - np.exp(-0.2 * np.sqrt(start + days)))
    return basic + 1.55e-6 * (1 - humidity**3) * 660 * np.exp(-0.012 * strength) * np.sqrt(days / (0.035 * size**2 + days))


def relaxation(strength, loaded, days):
    """The stress under a constant strain over E times that strain, from the integral equation on a fine grid."""
    times = np.concatenate([[0], np.geomspace(1e-5, max(days), 1500)])
    middles = np.concatenate([[0], (times[1:] + times[:-1]) / 2])
    changes = np.zeros(len(times))
    for i, time in enumerate(times):
        weights = compliance(strength, loaded + middles[: i + 1], time - middles[: i + 1])
        changes[i] = (1 - weights[:i] @ changes[:i]) / weights[i]
    return np.interp(days, times, np.cumsum(changes))
