"""Waits for what another process does."""

import time

import pytest


def eventually(condition):
    for _ in range(3000):
        if result := condition():
            return result
        time.sleep(0.01)
    pytest.fail("the condition never came true")
