package org.isupgw.call.trace;

import org.isupgw.isup.Dialect;
import org.isupgw.media.ControlTap;
import org.isupgw.runtime.Restart;
import org.isupgw.sigtran.Msu;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** One message of a call, as it passed. Nothing in it changes, so any thread may read it. */
public sealed interface Entry {
  /** What the objects around a message's octets take on the heap. */
  int OVERHEAD = 64;

  /** By the call loop's monotonic clock. */
  long nanos();

  /** Whether the gateway sent it. */
  boolean sent();

  /** The trunk group, peer, SCP or media gateway at the other end. */
  String party();

  /** About how many octets of the heap it holds. */
  int size();

  /** No message, but something that the gateway did by itself. */
  sealed interface Own extends Entry {
    @Override
    default boolean sent() {
      return false;
    }

    @Override
    default String party() {
      return "";
    }
  }

  /** The moment when this process took the call over. */
  record Adoption(long nanos, Restart restart) implements Own {
    @Override
    public int size() {
      return OVERHEAD;
    }
  }

  /** A decision that the messages do not explain. */
  record Note(long nanos, String label, String text) implements Own {
    @Override
    public int size() {
      return OVERHEAD + text.length();
    }
  }

  /** An ISUP message, in the dialect of its trunk group's profile. */
  record Isup(long nanos, boolean sent, String party, Dialect dialect, Msu msu) implements Entry {
    @Override
    public int size() {
      return 2 * OVERHEAD + msu.data().length;
    }
  }

  /** An SCCP message of a dialogue with an SCP. */
  record Sccp(long nanos, boolean sent, String party, Msu msu) implements Entry {
    @Override
    public int size() {
      return 2 * OVERHEAD + msu.data().length;
    }
  }

  /** A SIP message. */
  @SuppressWarnings("ArrayRecordComponent") // The wire's own array: a copy would cost each call.
  record Sip(long nanos, boolean sent, String party, Flow flow, byte[] octets) implements Entry {
    @Override
    public int size() {
      return OVERHEAD + octets.length;
    }
  }

  /** An MGCP or H.248 message. */
  @SuppressWarnings("ArrayRecordComponent") // As above.
  record Control(long nanos, boolean sent, String party, ControlTap.Path path, byte[] octets)
      implements Entry {
    @Override
    public int size() {
      return OVERHEAD + octets.length;
    }
  }

  /**
   * A command to a media gateway that has no control protocol, or its report.
   *
   * @param detail the settings, stream, figures or reason
   */
  record Command(long nanos, boolean sent, String party, String verb, @Nullable Object detail)
      implements Entry {
    @Override
    public int size() {
      return detail == null ? OVERHEAD : 4 * OVERHEAD;
    }
  }
}
