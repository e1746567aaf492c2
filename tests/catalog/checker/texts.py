"""Inputs, and phases that misbehave."""

import os

YANG = "[[u + 1, 0, 0, 0], [0, u, 1, 0], [0, 1, u, 0], [0, 0, 0, u + 1]]"
WRONG_ENTRY = "[[u + 1, 0, 0, 0], [0, u, 1, 0], [0, 1, u, 0], [0, 0, 0, u + 2]]"
SYNTAX_ERROR = "[[1, 0, 0, 0],\n [0, a +/ b, 0, 0],\n [0, 0, 1, 0],\n [0, 0, 0, 1]]"
GREEK = "[[x + η, 0, 0, 0], [0, x, η, 0], [0, η, x, 0], [0, 0, 0, x + η]]"


def stall(*args):
    return sum(range(10**15))


def crash(*args):
    os.abort()
