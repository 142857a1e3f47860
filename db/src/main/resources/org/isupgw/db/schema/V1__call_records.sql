-- A released migration is never edited: add the next one. Keep to SQL that PostgreSQL also takes.
-- H2 cannot roll back DDL, so each statement must bear being run again after a crash.
CREATE TABLE IF NOT EXISTS call_record (
  node               VARCHAR(128) ${byCharacter} NOT NULL,
  seq                BIGINT NOT NULL,
  id                 VARCHAR(128) ${byCharacter} NOT NULL,
  direction          VARCHAR(128),
  from_name          VARCHAR(128),
  to_name            VARCHAR(128),
  calling_number     VARCHAR(128) ${byCharacter},
  calling_restricted BOOLEAN NOT NULL,
  called_number      VARCHAR(128) ${byCharacter},
  setup_time         TIMESTAMP(3) WITH TIME ZONE NOT NULL,
  alert_time         TIMESTAMP(3) WITH TIME ZONE,
  answer_time        TIMESTAMP(3) WITH TIME ZONE,
  release_time       TIMESTAMP(3) WITH TIME ZONE,
  duration_ms        BIGINT NOT NULL,
  cause              INTEGER,
  cause_location     VARCHAR(128),
  sip_status         INTEGER,
  released_by        VARCHAR(128),
  reason             VARCHAR(512),
  trunk_group        VARCHAR(128),
  cic                INTEGER,
  peer               VARCHAR(128),
  call_id            VARCHAR(512),
  details            VARCHAR NOT NULL,
  -- Interim records are numbered -1, -2 and so on, so seq > 0 gives one record for each call.
  record_type        VARCHAR(16) DEFAULT 'final' NOT NULL,
  attempt_time       TIMESTAMP(3) WITH TIME ZONE,
  attempts           INTEGER DEFAULT 0 NOT NULL,
  calling_received   VARCHAR(128),
  calling_received_nature INTEGER,
  called_received    VARCHAR(128),
  called_received_nature INTEGER,
  calling_sent       VARCHAR(128),
  calling_sent_nature INTEGER,
  called_sent        VARCHAR(128),
  called_sent_nature INTEGER,
  presentation       VARCHAR(128),
  category           INTEGER,
  bearer             VARCHAR(128),
  redirecting        VARCHAR(128),
  original_called    VARCHAR(128),
  diversion_reason   VARCHAR(128),
  diversion_restricted BOOLEAN DEFAULT FALSE NOT NULL,
  charge_band        INTEGER,
  -- With the id in the key, a sequence number used twice (say, by two gateways of one name) shows
  -- as a double instead of silently hiding a call.
  PRIMARY KEY (node, seq, id)
);

CREATE INDEX IF NOT EXISTS call_record_by_setup ON call_record (setup_time, node, seq, id);
CREATE INDEX IF NOT EXISTS call_record_by_id ON call_record (id);
CREATE INDEX IF NOT EXISTS call_record_by_calling ON call_record (calling_number, setup_time);
CREATE INDEX IF NOT EXISTS call_record_by_called ON call_record (called_number, setup_time);

-- Carries a node's numbering on when retention has deleted its last record.
CREATE TABLE IF NOT EXISTS record_series (
  node           VARCHAR(128) NOT NULL PRIMARY KEY,
  last_deleted   BIGINT NOT NULL,
  lowest_deleted BIGINT NOT NULL
);
