package org.isupgw.sigtran;

import java.net.InetSocketAddress;
import org.isupgw.sigtran.LinkSettings.Protocol;

/** Is shown each whole M3UA or M2PA message, on the I/O thread. It must not block. */
@FunctionalInterface
public interface Tap {
  void message(Message message);

  /**
   * A message as it was on the wire.
   *
   * @param sent whether this node sent it
   * @param stream the SCTP stream; 0 over TCP
   * @param octets from the common header on; may be kept, but not changed
   */
  record Message(
      String link,
      Protocol protocol,
      boolean sent,
      InetSocketAddress source,
      InetSocketAddress destination,
      int stream,
      byte[] octets) {}
}
