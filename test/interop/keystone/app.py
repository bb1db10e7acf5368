"""Keystone's WSGI application, over a database that is created and bootstrapped first."""

import multiprocessing
import os
import sqlite3
import sys
from contextlib import closing
from unittest import mock

from keystone.cmd import cli
from keystone.common import sql
from keystone.server import wsgi


def manage(command: str) -> None:
    """Run keystone-manage in a fork, which saves importing Keystone again."""
    argv = ["keystone-manage", "--config-file", os.environ["OS_KEYSTONE_CONFIG_FILES"], command]
    child = multiprocessing.get_context("fork").Process(target=cli.main, args=(argv,))
    child.start()
    child.join()
    if child.exitcode != 0:
        sys.exit(f"keystone-manage {command} failed")


# Two workers lock each other out of the database in any other journal mode.
with closing(sqlite3.connect("keystone.db")) as database:
    database.execute("pragma journal_mode=wal")
manage("db_sync")
# For an admin who exists already, as in LDAP, bootstrap checks the password in the database alone, and would reset it.
with mock.patch("keystone.identity.backends.sql.Identity.authenticate"):
    manage("bootstrap")
# Keystone relies on cascading deletes. Without them a deleted user's application credentials corrupt later ones.
sql.enable_sqlite_foreign_key()
application = wsgi.initialize_public_application()
