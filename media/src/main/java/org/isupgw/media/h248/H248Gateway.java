package org.isupgw.media.h248;

import java.time.InstantSource;
import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.media.Counters;
import org.isupgw.media.PacketTap;
import org.isupgw.media.control.ControlPort;
import org.isupgw.media.control.ControlSockets;
import org.isupgw.media.control.ControlledGateway;
import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Transport;
import org.isupgw.media.control.Wiring;

/** An outside gateway, driven by H.248 text (RFC 3525). */
public final class H248Gateway extends ControlledGateway {
  public H248Gateway(H248Settings settings, ScheduledExecutorService loop) {
    this(settings, loop, PacketTap.NONE);
  }

  /** The tap is shown each message, without the framing of TCP. */
  public H248Gateway(H248Settings settings, ScheduledExecutorService loop, PacketTap tap) {
    this(settings, loop, tap, new ControlSockets());
  }

  /** One of several that may come to share a socket. */
  public H248Gateway(
      H248Settings settings, ScheduledExecutorService loop, PacketTap tap, ControlSockets sockets) {
    this(
        settings, Wiring.live(loop, counters -> transport(settings, loop, tap, counters, sockets)));
  }

  /** With the caller's own clock and transport. */
  public H248Gateway(H248Settings settings, Wiring wiring) {
    super(new Controller(settings, wiring, InstantSource.system()));
  }

  private static Transport transport(
      H248Settings settings,
      ScheduledExecutorService loop,
      PacketTap tap,
      Counters<Counter> counters,
      ControlSockets sockets) {
    ControlPort port = new ControlPort("H.248", settings, loop, tap, counters, sockets);
    return settings.transport() == H248Settings.Transport.UDP
        ? port.udp(H248Parser.MAX_MESSAGE)
        : new StreamListener(settings, port, tap, counters);
  }
}
