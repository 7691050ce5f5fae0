import pytest


@pytest.fixture(scope="session")
def codes():
    return lambda messages: [message.code for message in messages]
