"""Print what a Keystone holds: each row of its database on a line, after the name of its table."""

import sqlite3
import sys

# What Keystone keeps of things that are gone, and that no API removes.
HISTORY = {"revocation_event", "sqlite_sequence"}
# A deleted trust is only marked so, until keystone-manage flushes it.
CONDITIONS = {
    "trust": "deleted_at is null",
    "trust_role": "trust_id in (select id from trust where deleted_at is null)",
}

database = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
tables: list[str] = [name for (name,) in database.execute("select name from sqlite_master where type = 'table'")]
for table in sorted(set(tables) - HISTORY):
    names: list[str] = [name for (name,) in database.execute("select name from pragma_table_info(?)", [table])]
    columns = ", ".join(f'"{name}"' for name in names if name != "last_active_at")  # Any login changes that.
    rows = database.execute(f'select {columns} from "{table}" where {CONDITIONS.get(table, "true")}')
    for line in sorted(f"{table}: {row!a}" for row in rows):
        print(line)
