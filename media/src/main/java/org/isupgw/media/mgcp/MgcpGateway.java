package org.isupgw.media.mgcp;

import java.util.concurrent.ScheduledExecutorService;
import org.isupgw.media.PacketTap;
import org.isupgw.media.control.ControlPort;
import org.isupgw.media.control.ControlSockets;
import org.isupgw.media.control.ControlledGateway;
import org.isupgw.media.control.Wiring;

/** An outside gateway, driven by MGCP over UDP (RFC 3435). */
public final class MgcpGateway extends ControlledGateway {
  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop) {
    this(settings, loop, PacketTap.NONE);
  }

  public MgcpGateway(MgcpSettings settings, ScheduledExecutorService loop, PacketTap tap) {
    this(settings, loop, tap, new ControlSockets());
  }

  /** One of several that may come to share a socket. */
  public MgcpGateway(
      MgcpSettings settings, ScheduledExecutorService loop, PacketTap tap, ControlSockets sockets) {
    this(
        settings,
        Wiring.live(
            loop,
            counters ->
                new ControlPort("MGCP", settings, loop, tap, counters, sockets)
                    .udp(MgcpParser.MAX_DATAGRAM)));
  }

  /** With the caller's own clock and transport. */
  public MgcpGateway(MgcpSettings settings, Wiring wiring) {
    super(new CallAgent(settings, wiring));
  }
}
