-- A store of format 1, as docs/store.md describes it. Every later release must read it: never edit.
PRAGMA application_id = 1735225452;
PRAGMA user_version = 1;

CREATE TABLE node (name TEXT NOT NULL, engine_id TEXT NOT NULL, high_water TEXT NOT NULL);
CREATE TABLE engines (id TEXT PRIMARY KEY, boots INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE tunnels (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, settings TEXT NOT NULL);
CREATE TABLE cells (entry TEXT, row_index TEXT, object TEXT, type TEXT NOT NULL, value NOT NULL,
                    PRIMARY KEY (entry, row_index, object)) WITHOUT ROWID;

INSERT INTO node VALUES ('a', '0x80001f8805000102030405060708090a0b', '17179869184000000000');
INSERT INTO engines VALUES ('0x80001f8805000102030405060708090a0b', 41);

INSERT INTO tunnels VALUES (7, 'lambda', '{
    "to": "192.0.2.3", "description": "it''s kept", "generalized": true, "bidirectional": true,
    "secondary": true, "record-route": true, "switching": 150, "encoding": 8, "payload": 37,
    "protection": 2, "session-flags": 6, "setup-priority": 5, "holding-priority": 4,
    "exclude-colors": 1, "include-any-colors": 2, "include-all-colors": 4,
    "traffic": {"kind": "token-bucket", "rate": 100000000000, "peak": -1, "burst": 3,
                "min-policed-unit": 20, "max-packet-size": 1500},
    "admin-status": "testing", "admin-flags": 2, "notify": "address",
    "notify-address": "192.0.2.2", "path-computation": "partial",
    "paths": [{"hops": [{"kind": "prefix", "address": "192.0.2.2", "prefix-length": 32,
                         "explicit-labels": true, "label": {"type": 2, "bytes": "24000001"},
                         "reverse-label": {"type": 2, "bytes": "24000002"}}]},
              {"hops": [{"kind": "unnumbered", "address": "192.0.2.2", "number": 9},
                        {"kind": "as", "number": 64500, "loose": true}]}],
    "exclusions": [{"kind": "srlg", "srlg": 7, "only-avoid": true, "hop": {"kind": "prefix"}},
                   {"kind": "node",
                    "hop": {"kind": "prefix", "address": "2001:db8::1", "prefix-length": 128}}],
    "hop-limit": 6, "restore": true, "revert": true,
    "reoptimize-microseconds": 60000000}');
INSERT INTO tunnels VALUES (8, 'circuit', '{
    "to": "192.0.2.3", "generalized": true, "switching": 100, "encoding": 5, "payload": 34,
    "traffic": {"kind": "sonet", "signal-type": 6, "rcc": 1, "ncc": 4, "nvc": 2, "multiplier": 3},
    "admin-status": "down", "notify": "none", "pinned": true,
    "is-interface": true, "unnumbered": true, "path-computation": "full"}');
INSERT INTO tunnels VALUES (9, 'slot', '{
    "to": "192.0.2.3", "generalized": true, "switching": 150, "encoding": 8,
    "traffic": {"kind": "flexi-grid", "slot-width": 3},
    "admin-status": "up", "notify": "default", "path-computation": "full"}');

-- Tunnel 20 of mplsTunnelTable, called "kept", which is active and points to resource row 5.
INSERT INTO cells VALUES
    ('1.3.6.1.2.1.10.166.3.2.6.1', '5', '1.3.6.1.2.1.10.166.3.2.6.1.2', 'unsigned', 2000),
    ('1.3.6.1.2.1.10.166.3.2.6.1', '5', '1.3.6.1.2.1.10.166.3.2.6.1.3', 'unsigned', 1000),
    ('1.3.6.1.2.1.10.166.3.2.6.1', '5', '1.3.6.1.2.1.10.166.3.2.6.1.9', 'integer', 1),
    ('1.3.6.1.2.1.10.166.3.2.6.1', '5', '1.3.6.1.2.1.10.166.3.2.6.1.10', 'integer', 3),
    ('1.3.6.1.2.1.10.166.3.2.2.1', '20.0.3221225985.3221225987',
     '1.3.6.1.2.1.10.166.3.2.2.1.5', 'octets', x'6b657074'),
    ('1.3.6.1.2.1.10.166.3.2.2.1', '20.0.3221225985.3221225987',
     '1.3.6.1.2.1.10.166.3.2.2.1.12', 'integer', 2),
    ('1.3.6.1.2.1.10.166.3.2.2.1', '20.0.3221225985.3221225987',
     '1.3.6.1.2.1.10.166.3.2.2.1.17', 'oid', '1.3.6.1.2.1.10.166.3.2.6.1.2.5'),
    ('1.3.6.1.2.1.10.166.3.2.2.1', '20.0.3221225985.3221225987',
     '1.3.6.1.2.1.10.166.3.2.2.1.36', 'integer', 1),
    ('1.3.6.1.2.1.10.166.3.2.2.1', '20.0.3221225985.3221225987',
     '1.3.6.1.2.1.10.166.3.2.2.1.37', 'integer', 3);
