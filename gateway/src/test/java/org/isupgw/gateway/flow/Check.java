package org.isupgw.gateway.flow;

import java.util.function.Supplier;

/** What the simulation demands of the gateway. docs/simulation.md says what each means. */
enum Check {
  PROFILE,
  ORDER,
  RLC,
  AGREEMENT,
  CIRCUITS,
  CALLS,
  RESPONSES,
  DIALOGS,
  INAP,
  DIALOGUES,
  CONTROLS,
  TRANSACTIONS,
  TIMERS,
  TRACES,
  MEDIA,
  SDP,
  CONNECTION,
  SOUND,
  RECORDS,
  PATH,
  VECTOR,
  INTERCONNECT,
  KEYS,
  FAILOVER,
  REFRESH,
  EXPIRES,
  MERGED,
  CHARGE,
  ADVICE,
  PREPAID,
  BANDS,
  TRANSIT,
  KEPT,
  NOTICED,
  RINGING,
  SEQUENCE,
  JOURNAL,
  STOP,
  EXCEPTIONS;

  /** Throws unless it holds; the subject is as for a {@link Fault}. */
  void that(boolean holds, Object subject, String otherwise) {
    if (!holds) {
      throw new Fault(this, subject, otherwise);
    }
  }

  /** The same, for a check that is made often. */
  void that(boolean holds, Object subject, Supplier<String> otherwise) {
    if (!holds) {
      throw new Fault(this, subject, otherwise.get());
    }
  }
}
