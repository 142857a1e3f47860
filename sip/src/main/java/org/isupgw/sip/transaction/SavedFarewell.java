package org.isupgw.sip.transaction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.UUID;
import org.isupgw.sip.wire.Flow;

/**
 * A BYE, a CANCEL or the failure response to an INVITE that the peer has not confirmed. Without it
 * the peer would keep its call for ever, so another process may have to send it.
 *
 * @param id a UUID that follows from the message, and so is the same in every process
 * @param message its octets, one character for each (ISO 8859-1)
 */
public record SavedFarewell(String id, Flow flow, String message) {
  /** Hears of the farewells that are worth storing. One that is confirmed promptly is not. */
  public interface Listener {
    /** It has to wait for its turn, or has gone unconfirmed for T1. */
    void lingers(SavedFarewell farewell);

    /** One that lingered, or was repeated for an earlier process, is confirmed or given up. */
    void over(SavedFarewell farewell);
  }

  static SavedFarewell of(Flow flow, byte[] octets) {
    return new SavedFarewell(
        UUID.nameUUIDFromBytes(octets).toString(), flow, new String(octets, ISO_8859_1));
  }

  public boolean isResponse() {
    return message.startsWith("SIP/");
  }

  byte[] octets() {
    return message.getBytes(ISO_8859_1);
  }
}
