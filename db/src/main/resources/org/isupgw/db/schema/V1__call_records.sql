-- A released migration is never edited: add the next one. Keep to SQL that PostgreSQL also takes.
-- H2 cannot roll back DDL, so each statement must bear being run again after a crash.
CREATE TABLE IF NOT EXISTS call_record (
  node               VARCHAR(128) NOT NULL,
  seq                BIGINT NOT NULL,
  id                 VARCHAR(128) NOT NULL,
  direction          VARCHAR(128),
  from_name          VARCHAR(128),
  to_name            VARCHAR(128),
  calling_number     VARCHAR(128),
  calling_restricted BOOLEAN NOT NULL,
  called_number      VARCHAR(128),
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
  -- With the id in the key, a sequence number used twice (say, by two gateways of one name) shows
  -- as a double instead of silently hiding a call.
  PRIMARY KEY (node, seq, id)
);

CREATE INDEX IF NOT EXISTS call_record_by_setup ON call_record (setup_time, node, seq, id);
