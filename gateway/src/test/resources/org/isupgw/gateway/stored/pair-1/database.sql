CREATE TABLE public.call_record (
    node character varying(128) NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    id character varying(128) NOT NULL COLLATE pg_catalog."C",
    direction character varying(128),
    from_name character varying(128),
    to_name character varying(128),
    calling_number character varying(128) COLLATE pg_catalog."C",
    calling_restricted boolean NOT NULL,
    called_number character varying(128) COLLATE pg_catalog."C",
    setup_time timestamp(3) with time zone NOT NULL,
    alert_time timestamp(3) with time zone,
    answer_time timestamp(3) with time zone,
    release_time timestamp(3) with time zone,
    duration_ms bigint NOT NULL,
    cause integer,
    cause_location character varying(128),
    sip_status integer,
    released_by character varying(128),
    reason character varying(512),
    trunk_group character varying(128),
    cic integer,
    peer character varying(128),
    call_id character varying(512),
    details character varying NOT NULL,
    record_type character varying(16) DEFAULT 'final'::character varying NOT NULL,
    attempt_time timestamp(3) with time zone,
    attempts integer DEFAULT 0 NOT NULL,
    calling_received character varying(128),
    calling_received_nature integer,
    called_received character varying(128),
    called_received_nature integer,
    calling_sent character varying(128),
    calling_sent_nature integer,
    called_sent character varying(128),
    called_sent_nature integer,
    presentation character varying(128),
    category integer,
    bearer character varying(128),
    redirecting character varying(128),
    original_called character varying(128),
    diversion_reason character varying(128),
    diversion_restricted boolean DEFAULT false NOT NULL,
    charge_band integer
);
CREATE TABLE public.pair_call (
    node text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    epoch bigint NOT NULL,
    beat bigint NOT NULL,
    at_ms bigint NOT NULL,
    ended boolean NOT NULL,
    record text,
    state text
)
WITH (autovacuum_vacuum_scale_factor='0', autovacuum_vacuum_threshold='10000');
CREATE TABLE public.pair_deleted (
    id text NOT NULL COLLATE pg_catalog."C",
    node text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL
);
CREATE TABLE public.pair_entry (
    node text NOT NULL COLLATE pg_catalog."C",
    kind text NOT NULL COLLATE pg_catalog."C",
    id text NOT NULL COLLATE pg_catalog."C",
    value text,
    stamp bigint NOT NULL,
    serial bigint NOT NULL
);
CREATE TABLE public.pair_entry_serial (
    node text NOT NULL COLLATE pg_catalog."C",
    serial bigint NOT NULL
);
CREATE TABLE public.pair_file (
    node text NOT NULL COLLATE pg_catalog."C",
    turn bigint NOT NULL,
    member text NOT NULL,
    path text NOT NULL
);
CREATE TABLE public.pair_format (
    version integer NOT NULL,
    oldest_reader integer NOT NULL
);
CREATE TABLE public.pair_journal (
    node text NOT NULL COLLATE pg_catalog."C",
    member text NOT NULL COLLATE pg_catalog."C",
    segment bigint NOT NULL,
    octet bigint NOT NULL,
    id text NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE public.pair_lease (
    node text NOT NULL COLLATE pg_catalog."C",
    epoch bigint DEFAULT 0 NOT NULL,
    owner text,
    term text,
    released boolean DEFAULT false NOT NULL,
    claim text,
    beat bigint DEFAULT 0 NOT NULL,
    pid integer,
    clock_ms bigint DEFAULT 0 NOT NULL,
    renewed_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    unsettled integer DEFAULT 0 NOT NULL,
    taken_at timestamp with time zone,
    taken_from text,
    planned boolean DEFAULT false NOT NULL,
    gap_ms bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE public.pair_member (
    node text NOT NULL COLLATE pg_catalog."C",
    member text NOT NULL COLLATE pg_catalog."C",
    report text NOT NULL,
    seen_at timestamp with time zone NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE public.pair_series (
    node text NOT NULL COLLATE pg_catalog."C",
    numbered bigint DEFAULT 0 NOT NULL,
    awaited bigint DEFAULT 0 NOT NULL,
    heard text,
    filed_calls bigint DEFAULT 0 NOT NULL,
    filed_interims bigint DEFAULT 0 NOT NULL,
    turn bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='10');
CREATE TABLE public.record_series (
    node character varying(128) NOT NULL,
    last_deleted bigint NOT NULL,
    lowest_deleted bigint NOT NULL
);
CREATE TABLE public.schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
INSERT INTO public.call_record VALUES ('gw1', 1, '01a2ae86-368b-7f5d-9656-17d1a9b46038', 'isup-to-sip', 'exchange', 'core', '+4930123456', false, '+4940555101', '2026-12-25 18:46:01.099+00', '2026-12-25 18:46:02.813+00', '2026-12-25 18:46:03.057+00', '2026-12-25 18:46:03.427+00', 370, 16, 'public-local', 200, 'caller', 'exchange: the far exchange sent REL', 'exchange', 1, 'core', '2hzka8mcsp2dn1y3i990gkokom', '{"route":"routes[0] (line 35)","rtpSent":"500","rtpReceived":"490","rtpLost":"10","rtpJitterMs":"3"}', 'final', '2026-12-25 18:46:01.809+00', 1, '30123456', 3, '40555101', 3, '+4930123456', NULL, '+4940555101', NULL, 'allowed', 10, 'speech', NULL, NULL, NULL, false, NULL);
INSERT INTO public.call_record VALUES ('gw1', 2, '01a2ae86-48d7-7cf4-b39a-e93bac969b5c', 'isup-to-sip', 'exchange', 'core', '+4930123456', false, '+4940555103', '2026-12-25 18:46:05.783+00', '2026-12-25 18:46:05.816+00', '2026-12-25 18:46:05.847+00', '2026-12-25 18:46:05.905+00', 58, 16, 'public-local', 200, 'caller', 'exchange: the far exchange sent REL', 'exchange', 1, 'core', '2ynffzf2i5399ce33w8g0j0me', '{"route":"routes[0] (line 35)","rtpSent":"500","rtpReceived":"490","rtpLost":"10","rtpJitterMs":"3"}', 'final', '2026-12-25 18:46:05.797+00', 1, '30123456', 3, '40555103', 3, '+4930123456', NULL, '+4940555103', NULL, 'allowed', 10, 'speech', NULL, NULL, NULL, false, NULL);
INSERT INTO public.pair_call VALUES ('gw1', 'call', '01a2ae86-401b-7578-83d5-e1a209a2b63c', 2, 63, 29299, false, '{"id":"01a2ae86-401b-7578-83d5-e1a209a2b63c","calling":"+4930123456","called":"+4940555102","setupTime":"2026-12-25T18:46:03.547Z","answerTime":"2026-12-25T18:46:03.687Z","releaseTime":"2026-12-25T18:46:04.779Z","durationMs":1092,"cause":41,"sipStatus":200,"releasedBy":"gateway","trunkGroup":"exchange","cic":2,"peer":"core","callId":"pl6lhpaycfdwyekvaz1471kv","node":"","sequence":0,"direction":"isup-to-sip","from":"exchange","to":"core","callingRestricted":false,"alertTime":"2026-12-25T18:46:03.613Z","reason":"the gateway stopped without warning during the call","details":{"route":"routes[0] (line 35)","restarts":"1","restartGapMs":"284"},"recordType":"interrupted","attemptTime":"2026-12-25T18:46:03.562Z","attempts":1,"callingReceived":"30123456","callingReceivedNature":3,"calledReceived":"40555102","calledReceivedNature":3,"callingSent":"+4930123456","calledSent":"+4940555102","presentation":"allowed","category":10,"bearer":"speech","diversionRestricted":false}', '{"incoming":{"call":{"circuit":{"trunkGroup":"exchange","farPointCode":{"value":200},"cic":{"value":2},"incoming":true,"lastSent":{"messages":["ACM 17:1604","ANM"],"at":1798224363688}},"iam":"IAM 6:00 7:2000 9:0a 2:00 4:031004551520 10:031303214365","routedToIsup":false,"charges":{}},"mediaGateway":"mg1","channel":{"endpoint":"ds/e1-0/2@mg1","timeslot":2},"bearer":{"line":{"medium":{},"usable":["8 PCMA 8000","0 PCMU 8000"],"echoControl":true,"through":"SENDRECV"},"state":{"terms":{"codecs":["8 PCMA 8000"],"remote":{"type":"audio","address":"127.0.0.1","port":9,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}},"is":"Agreed"},"connection":{"names":{"fax":"UNSAID","sdpVersion":"1005","connectionId":"2","callId":"94B2FA9736DCD26C"},"local":{"type":"audio","address":"127.0.0.1","port":27262,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}}},"is":"SavedIsupLeg"},"outgoing":{"session":{"peer":"core","ownTag":"3ed1s6wuc8lpg","dialog":{"callId":"pl6lhpaycfdwyekvaz1471kv","local":"<sip:+4930123456@127.0.0.1:27250;user=phone>;tag=3ed1s6wuc8lpg","remote":"<sip:+4940555102@127.0.0.1:19563;user=phone>;tag=b153aa0ae5e221fd","remoteTag":"b153aa0ae5e221fd","contact":"<sip:127.0.0.1:27250>","target":"sip:127.0.0.1:19563","localSequence":2,"remoteSequence":-1,"flow":{"transport":"UDP","local":"7f000001 27250","remote":"7f000001 19563","reconnectPort":19563},"firstPort":19563,"authorization":{},"acknowledged":1},"descriptions":{"local":{"sessionId":1628247022,"version":1,"origin":"127.0.0.1","media":[{"type":"audio","address":"127.0.0.1","port":27262,"protocol":"RTP/AVP","formats":["8","0"],"codecs":["8 PCMA 8000","0 PCMU 8000"],"direction":"SENDRECV"}]},"remote":{"sessionId":1,"version":1,"origin":"127.0.0.1","media":[{"type":"audio","address":"127.0.0.1","port":9,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}]}},"refresh":{"seconds":1800,"minimum":90,"ours":true,"deadline":1798225263686},"ownChange":{"wanted":"NOTHING"},"peerChange":{}},"iam":"IAM 6:10 7:2000 9:0a 2:00 4:031004551520 10:031303214365","stream":{"is":"Joined"},"holds":{},"signalled":{"parties":{"calling":"+4930123456","called":"+4940555102"}},"is":"SavedSipLeg"},"standing":{"precedence":{}},"v":1}');
INSERT INTO public.pair_call VALUES ('gw1', 'call', '01a2ae86-48d7-7cf4-b39a-e93bac969b5c', 2, 70, 30407, true, '{"id":"01a2ae86-48d7-7cf4-b39a-e93bac969b5c","calling":"+4930123456","called":"+4940555103","setupTime":"2026-12-25T18:46:05.783Z","answerTime":"2026-12-25T18:46:05.847Z","releaseTime":"2026-12-25T18:46:05.905Z","durationMs":58,"cause":16,"sipStatus":200,"releasedBy":"caller","trunkGroup":"exchange","cic":1,"peer":"core","callId":"2ynffzf2i5399ce33w8g0j0me","node":"","sequence":0,"direction":"isup-to-sip","from":"exchange","to":"core","callingRestricted":false,"alertTime":"2026-12-25T18:46:05.816Z","causeLocation":"public-local","reason":"exchange: the far exchange sent REL","details":{"route":"routes[0] (line 35)","rtpSent":"500","rtpReceived":"490","rtpLost":"10","rtpJitterMs":"3"},"recordType":"final","attemptTime":"2026-12-25T18:46:05.797Z","attempts":1,"callingReceived":"30123456","callingReceivedNature":3,"calledReceived":"40555103","calledReceivedNature":3,"callingSent":"+4930123456","calledSent":"+4940555103","presentation":"allowed","category":10,"bearer":"speech","diversionRestricted":false}', NULL);
INSERT INTO public.pair_call VALUES ('gw1', 'call', '01a2ae86-4983-7a2d-8295-d221dc4ed8aa', 2, 72, 30500, false, '{"id":"01a2ae86-4983-7a2d-8295-d221dc4ed8aa","calling":"+4940555100","called":"+4930123456","setupTime":"2026-12-25T18:46:05.955Z","answerTime":"2026-12-25T18:46:05.998Z","releaseTime":"2026-12-25T18:46:06.026Z","durationMs":28,"cause":41,"sipStatus":200,"releasedBy":"gateway","trunkGroup":"exchange","cic":3,"peer":"core","callId":"ab3964e9618754e0","node":"","sequence":0,"direction":"sip-to-isup","from":"core","to":"exchange","callingRestricted":false,"alertTime":"2026-12-25T18:46:05.994Z","reason":"the gateway stopped without warning during the call","details":{"route":"routes[1] (line 36)"},"recordType":"interrupted","attemptTime":"2026-12-25T18:46:05.958Z","attempts":1,"callingReceived":"+4940555100","calledReceived":"+4930123456","callingSent":"40555100","callingSentNature":3,"calledSent":"30123456","calledSentNature":3,"presentation":"allowed","category":10,"bearer":"3.1khz-audio","diversionRestricted":false}', '{"incoming":{"session":{"peer":"core","ownTag":"w0pcrs7cmaqm","peersInvite":1,"dialog":{"callId":"ab3964e9618754e0","local":"<sip:+4930123456@127.0.0.1:27250;user=phone>;tag=w0pcrs7cmaqm","remote":"<sip:+4940555100@127.0.0.1:19563;user=phone>;tag=94a9048012c9f660","remoteTag":"94a9048012c9f660","contact":"<sip:127.0.0.1:27250>","target":"sip:127.0.0.1:19563","remoteSequence":1,"flow":{"transport":"UDP","local":"7f000001 27250","remote":"7f000001 19563","reconnectPort":19563},"firstPort":19563,"authorization":{}},"descriptions":{"local":{"sessionId":3004435617,"version":1,"origin":"127.0.0.1","media":[{"type":"audio","address":"127.0.0.1","port":27262,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}]},"remote":{"sessionId":1,"version":1,"origin":"127.0.0.1","media":[{"type":"audio","address":"127.0.0.1","port":9,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}]}},"refresh":{"seconds":1800,"minimum":90,"ours":true,"deadline":1798225265999},"ownChange":{"wanted":"NOTHING"},"peerChange":{}},"iam":"IAM 6:00 7:2000 9:0a 2:03 4:8310032143650f 29:9090a3 8:80 61:1f 10:031304551500","stream":{"is":"Joined"},"holds":{},"signalled":{"parties":{"calling":"+4940555100","called":"+4930123456"}},"is":"SavedSipLeg"},"outgoing":{"call":{"circuit":{"trunkGroup":"exchange","farPointCode":{"value":200},"cic":{"value":3}},"iam":"IAM 6:10 7:2000 9:0a 2:03 4:8310032143650f 29:9090a3 8:80 61:1f 10:031304551500","charges":{},"addressComplete":true},"marksEchoControl":true,"mediaGateway":"mg1","channel":{"endpoint":"ds/e1-0/3@mg1","timeslot":3},"bearer":{"line":{"medium":{"value":3},"usable":["8 PCMA 8000","0 PCMU 8000"],"echoControl":true,"through":"SENDRECV"},"state":{"terms":{"codecs":["8 PCMA 8000"],"remote":{"type":"audio","address":"127.0.0.1","port":9,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}},"is":"Agreed"},"connection":{"names":{"fax":"UNSAID","sdpVersion":"2","connectionId":"4","callId":"2540F7000A647266"},"local":{"type":"audio","address":"127.0.0.1","port":27262,"protocol":"RTP/AVP","formats":["8"],"codecs":["8 PCMA 8000"],"direction":"SENDRECV"}}},"is":"SavedIsupLeg"},"standing":{"precedence":{}},"v":1}');
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'hash/admin', '""', 1, 1);
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'role/admin', '"admin"', 1, 1);
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'item/admin', '{"name":"admin","created":"2026-12-25T18:45:29Z"}', 1, 1);
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'role/noc', '"operator"', 1798224370552, 2);
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'hash/noc', '"isupgw-password 1 pbkdf2-sha256 600000 7017410ac70aec6f74aa3f1757e76708 3bdbf4c24bd14b0a0320a8e4995809f95a10eafb459939f874a8e7d09a610b80"', 1798224370552, 2);
INSERT INTO public.pair_entry VALUES ('gw1', 'user', 'item/noc', '{"name":"noc","created":"2026-12-25T18:46:10Z"}', 1798224370552, 2);
INSERT INTO public.pair_entry VALUES ('gw1', 'token', 'item/219ef98a529da735', '{"id":"219ef98a529da735","name":"prometheus","role":"viewer","sha256":"6deeebfebba9b65fcf2068c53b172e987bcbef213265d03302002d2f9aa6b8c8","created":"2026-12-25T18:46:10Z","createdBy":"admin","expires":null}', 1798224370687, 3);
INSERT INTO public.pair_entry VALUES ('gw1', 'block', '200/6', '', 1798224370837, 4);
INSERT INTO public.pair_entry_serial VALUES ('gw1', 4);
INSERT INTO public.pair_format VALUES (1, 1);
INSERT INTO public.pair_journal VALUES ('gw1', 'b', 1, 13271, '01a2ae86-401b-7578-83d5-e1a209a2b63c');
INSERT INTO public.pair_journal VALUES ('gw1', 'a', 1, 10121, '01a2ae86-48d7-7cf4-b39a-e93bac969b5c');
INSERT INTO public.pair_lease VALUES ('gw1', 2, 'a', '9e93911e-1176-4620-b37d-f1d7e5555746', false, NULL, 87, 30112, 39517, '2026-12-25 18:46:15.046973+00', 0, '2026-12-25 18:46:04.459185+00', 'b', true, 222);
INSERT INTO public.pair_member VALUES ('gw1', 'b', '{"member":"b","process":"a471671c-a9a8-458a-a5e5-24350876f5a9","count":180,"version":"unknown","role":"standby","unfit":null,"lagMs":531,"savedCalls":2,"oldest":1,"newest":1,"writes":0,"fingerprint":{"mediaGateways":"423378f22e2ec7cd3a4f2784f76f78fbe8c6e527a54fad90c1511324ee496bc6","node":"0580d4a9683568d217ce8ae8def762d0f0724f723e2d16f69b3c0879426745d2","pair":"2c2c0860c076db5e9383d02274925beec47a2856479e3c2263e46e82429bca7d","records":"bdd52cb576afa0642ff13d766f22207d191d74df40aed1dca8b6d8f53acb8d49","routes":"7a03aff7c47bcf0b5c0f4adf479c82d719844f61760a58c90e1773a29191f75d","signalling":"aff1476ec1b0fe997136797a21925c2bdbedd33a73a578bdbbd6115e7854a585","sip":"904d4907898c026417ef94b4357b975182abd5c663af7419a7b2b99733b7ac3e","trunkGroups":"4d6a11712ae366d1bba3da0b98baafaa936d9d9f9cc85177ef29b07604b8af40"},"asks":0}', '2026-12-25 18:46:14.979284+00');
INSERT INTO public.pair_member VALUES ('gw1', 'a', '{"member":"a","process":"5c84f208-e2d5-420a-ad1b-92e13ad76966","count":109,"version":"unknown","role":"active","unfit":null,"lagMs":0,"savedCalls":0,"oldest":1,"newest":1,"writes":1,"fingerprint":{"mediaGateways":"423378f22e2ec7cd3a4f2784f76f78fbe8c6e527a54fad90c1511324ee496bc6","node":"0580d4a9683568d217ce8ae8def762d0f0724f723e2d16f69b3c0879426745d2","pair":"2c2c0860c076db5e9383d02274925beec47a2856479e3c2263e46e82429bca7d","records":"8cf3dbb446c9c4b4bdd75e291260f4125f1d60df58c8b9819b7e309db3a7c46e","routes":"7a03aff7c47bcf0b5c0f4adf479c82d719844f61760a58c90e1773a29191f75d","signalling":"aff1476ec1b0fe997136797a21925c2bdbedd33a73a578bdbbd6115e7854a585","sip":"904d4907898c026417ef94b4357b975182abd5c663af7419a7b2b99733b7ac3e","trunkGroups":"4d6a11712ae366d1bba3da0b98baafaa936d9d9f9cc85177ef29b07604b8af40"},"asks":0}', '2026-12-25 18:46:15.179025+00');
INSERT INTO public.pair_series VALUES ('gw1', 2, 0, 'a', 2, 0, 1);
INSERT INTO public.schema_history VALUES (1, '1', 'call records', 'SQL', 'V1__call_records.sql', 1448779486, 'isupgw', '2026-12-25 18:45:31.922707', 62, true);
ALTER TABLE ONLY public.call_record
    ADD CONSTRAINT call_record_pkey PRIMARY KEY (node, seq, id);
ALTER TABLE ONLY public.pair_call
    ADD CONSTRAINT pair_call_pkey PRIMARY KEY (node, kind, id);
ALTER TABLE ONLY public.pair_deleted
    ADD CONSTRAINT pair_deleted_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.pair_entry
    ADD CONSTRAINT pair_entry_pkey PRIMARY KEY (node, kind, id);
ALTER TABLE ONLY public.pair_entry_serial
    ADD CONSTRAINT pair_entry_serial_pkey PRIMARY KEY (node);
ALTER TABLE ONLY public.pair_file
    ADD CONSTRAINT pair_file_pkey PRIMARY KEY (node, turn, member);
ALTER TABLE ONLY public.pair_journal
    ADD CONSTRAINT pair_journal_pkey PRIMARY KEY (node, member);
ALTER TABLE ONLY public.pair_lease
    ADD CONSTRAINT pair_lease_pkey PRIMARY KEY (node);
ALTER TABLE ONLY public.pair_member
    ADD CONSTRAINT pair_member_pkey PRIMARY KEY (node, member);
ALTER TABLE ONLY public.pair_series
    ADD CONSTRAINT pair_series_pkey PRIMARY KEY (node);
ALTER TABLE ONLY public.record_series
    ADD CONSTRAINT record_series_pkey PRIMARY KEY (node);
ALTER TABLE ONLY public.schema_history
    ADD CONSTRAINT schema_history_pk PRIMARY KEY (installed_rank);
CREATE INDEX call_record_by_called ON public.call_record USING btree (called_number, setup_time);
CREATE INDEX call_record_by_calling ON public.call_record USING btree (calling_number, setup_time);
CREATE INDEX call_record_by_id ON public.call_record USING btree (id);
CREATE INDEX call_record_by_setup ON public.call_record USING btree (setup_time, node, seq, id);
CREATE INDEX pair_call_by_beat ON public.pair_call USING btree (node, beat);
CREATE INDEX pair_entry_by_serial ON public.pair_entry USING btree (node, serial);
CREATE INDEX schema_history_s_idx ON public.schema_history USING btree (success);
