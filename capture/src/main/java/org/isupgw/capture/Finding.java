package org.isupgw.capture;

import java.time.Instant;
import org.isupgw.sigtran.Msu;

/** Something that a capture holds. What spans several frames has the one that completed it. */
public sealed interface Finding
    permits CapturedIsup, Finding.Sccp, Finding.Sip, Finding.Unreadable {
  long frame();

  /** An SCCP message, if those were asked for. */
  record Sccp(long frame, Instant time, Msu msu) implements Finding {}

  /** A SIP message, from its first line to the end of its body. */
  record Sip(long frame, Instant time, byte[] octets) implements Finding {}

  /** Octets that may hold ISUP, but cannot be read. */
  record Unreadable(long frame, String reason) implements Finding {}
}
