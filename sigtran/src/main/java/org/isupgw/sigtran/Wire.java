package org.isupgw.sigtran;

import org.isupgw.runtime.Scheduler;
import org.isupgw.sigtran.LinkStatus.Counter;

/** All that a {@link Session} knows of its connection and of time. No call comes back into it. */
interface Wire {
  /** That of its link, which all the link's connections share. */
  LinkPlan plan();

  default LinkSettings settings() {
    return plan().settings();
  }

  Scheduler clock();

  /** The number of outbound streams; 1 over TCP. */
  int streams();

  void send(int stream, byte[] message);

  /** Whether the peer keeps up with what is sent. May be asked from any thread. */
  boolean writable();

  /** Ends the connection. The session is stopped later. */
  void close(String reason);

  /** May be called from any thread. */
  void count(Counter counter);

  /** Counts a fault, and logs it unless there have been many. */
  void fault(Counter counter, String what);

  /** The session's state or detail is new. */
  void changed();
}
